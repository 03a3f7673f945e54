#include "support/crew.h"

#include <sched.h>
#include <time.h>

/* Jobs follow each other within microseconds, so waiting starts by yielding before it sleeps. */
enum {
    YIELDS = 2000,
    POLL_NANOSECONDS = 10000000,
    NANOSECONDS_PER_SECOND = 1000000000
};

static void announce(ks_crew *crew) {
    (void)pthread_mutex_lock(&crew->lock);
    (void)pthread_cond_broadcast(&crew->changed);
    (void)pthread_mutex_unlock(&crew->lock);
}

static void sleep_briefly_unless(ks_crew *crew, _Atomic uint32_t *value, uint32_t wanted) {
    struct timespec until = {0};
    (void)clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += POLL_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS_PER_SECOND;
    until.tv_nsec %= NANOSECONDS_PER_SECOND;
    (void)pthread_mutex_lock(&crew->lock);
    if (*value != wanted)
        (void)pthread_cond_timedwait(&crew->changed, &crew->lock, &until);
    (void)pthread_mutex_unlock(&crew->lock);
}

static void wait_for(ks_crew *crew, _Atomic uint32_t *value, uint32_t wanted) {
    for (size_t tries = 0; *value != wanted; tries++) {
        if (tries < YIELDS)
            (void)sched_yield();
        else
            sleep_briefly_unless(crew, value, wanted);
        (void)ksync__budget_poll(crew->budget);
    }
}

static void *help(void *argument) {
    ks_crew *crew = argument;
    uint32_t member = ++crew->joined;
    for (uint32_t round = 1;; round++) {
        wait_for(crew, &crew->round, round);
        if (!crew->job)
            return NULL;
        crew->job(crew->data, member);
        if (!--crew->working)
            announce(crew);
    }
}

void ksync__crew_start(ks_budget *budget, uint32_t size, ks_crew *crew) {
    *crew = (ks_crew){budget, size, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
}

static void hand_out(ks_crew *crew, ks_job job, void *data) {
    crew->job = job;
    crew->data = data;
    crew->working = crew->helper_count;
    crew->round++;
    announce(crew);
}

void ksync__crew_run(ks_crew *crew, ks_job job, void *data) {
    if (ks_crew_size(crew) == 1) {
        job(data, 0);
        return;
    }
    while (!crew->round && crew->helper_count + 1 < crew->size &&
           pthread_create(&crew->helpers[crew->helper_count], NULL, help, crew) == 0)
        crew->helper_count++;
    hand_out(crew, job, data);
    job(data, 0);
    wait_for(crew, &crew->working, 0);
}

void ksync__crew_stop(ks_crew *crew) {
    hand_out(crew, NULL, NULL);
    for (uint32_t i = 0; i < crew->helper_count; i++)
        (void)pthread_join(crew->helpers[i], NULL);
    (void)pthread_cond_destroy(&crew->changed);
    (void)pthread_mutex_destroy(&crew->lock);
}
