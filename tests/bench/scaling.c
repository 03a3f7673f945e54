/* Times one linear operation: scaling degree|factors|causal|unfold SIZE, or scaling read FILE. */
#include <libksync.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    PEERS = 8,
    NAME_SIZE = 8
};

static double now(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Rounds of a ring. Half of the messages form one exchange, and the rest many small ones. */
static ksync_status make_chart(uint32_t messages, ksync_msc **msc) {
    ksync_status status = ksync_msc_new(msc);
    for (uint32_t sent = 0, size = messages / 2; !status && sent < messages;
         sent += size, size = PEERS) {
        for (uint32_t i = 0; !status && i < size; i++) {
            char names[2][NAME_SIZE];
            (void)snprintf(names[0], NAME_SIZE, "p%u", i % PEERS);
            (void)snprintf(names[1], NAME_SIZE, "p%u", (i + 1) % PEERS);
            status = ksync_msc_add_send(*msc, names[0], names[1], "m", NULL);
        }
        for (uint32_t i = 0; !status && i < size; i++)
            status = ksync_msc_add_receive(*msc, 2 * sent + i, NULL);
    }
    return status;
}

/* A counter that can go up or start again: two moves in each state. */
static ksync_status count_up(void *last, const void *state, uint64_t size, ksync_moves *moves) {
    uint32_t next = 0;
    memcpy(&next, state, (size_t)size);
    next += next < *(const uint32_t *)last;
    (void)ksync_moves_send(moves, "counter", "up", &next, size);
    return ksync_moves_go(moves, NULL, &(uint32_t){0}, size);
}

static ksync_status unfold(uint32_t moves) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    uint32_t last = moves / 2;
    bool failed = ksync_builder_new(&builder) ||
                  ksync_builder_add_program(builder, "counter", &(uint32_t){0}, sizeof last,
                                            count_up, NULL, NULL, &last, NULL) ||
                  ksync_builder_unfold(builder, NULL, &system, NULL);
    ksync_system_free(system);
    ksync_builder_free(builder);
    return failed ? KSYNC_ERROR_INVALID_ARGUMENT : KSYNC_OK;
}

static ksync_status run(const char *operation, const char *argument, const ksync_msc *msc) {
    if (strcmp(operation, "unfold") == 0)
        return unfold((uint32_t)strtoul(argument, NULL, 10));
    if (strcmp(operation, "degree") == 0)
        return ksync_msc_degree(msc, NULL, NULL);
    if (strcmp(operation, "causal") == 0)
        return ksync_msc_causal_delivery(msc, NULL, NULL, 0, NULL);
    ksync_factors *factors = NULL;
    ksync_system *system = NULL;
    ksync_status status =
        msc ? ksync_msc_factorize(msc, &factors)
            : ksync_system_read_file(argument, KSYNC_FORMAT_DETECT, &system, NULL);
    ksync_factors_free(factors);
    ksync_system_free(system);
    return status;
}

int main(int count, char **arguments) {
    if (count != 3)
        return EXIT_FAILURE;
    ksync_msc *msc = NULL;
    ksync_status status = strcmp(arguments[1], "read") == 0 || strcmp(arguments[1], "unfold") == 0
                              ? KSYNC_OK
                              : make_chart((uint32_t)strtoul(arguments[2], NULL, 10), &msc);
    double start = now();
    if (!status)
        status = run(arguments[1], arguments[2], msc);
    printf("%f\n", now() - start);
    ksync_msc_free(msc);
    return status;
}
