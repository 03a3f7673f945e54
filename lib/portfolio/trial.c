#include "portfolio/trial.h"

#include "network/compile.h"

void ksync__want(ks_trial *trial, uint32_t goal, bool wanted) {
    trial->must_restart |= wanted && trial->answer.goals.at[goal].standing == KS_OPTIONAL;
    ksync__set_wanted(&trial->answer, goal, wanted);
}

bool ksync__start_lane(ks_budget *budget, ks_trial *trial, ks_method method) {
    if (method != KS_METHOD_EXCHANGES && !trial->network &&
        !(trial->question.network = trial->network =
              ksync__compile_network(budget, &trial->question)))
        return false;
    trial->lanes[method].runner = ksync__start_runner(budget, &trial->question, method);
    return trial->lanes[method].runner != NULL;
}

void ksync__stop_lane(ks_lane *lane) {
    ksync__stop_runner(lane->runner);
    lane->runner = NULL;
    lane->promising = false;
}

void ksync__stop_trial(ks_budget *budget, ks_trial *trial) {
    for (ks_method method = 0; method < KS_METHOD_COUNT; method++)
        ksync__stop_lane(&trial->lanes[method]);
    ksync__network_free(budget, trial->network);
    trial->question.network = trial->network = NULL;
}

void ksync__make_room(const ks_trials *trials, ks_trial *trial, ks_method method,
                      bool exchanges_lead) {
    ks_trial *largest = trial;
    ks_method victim = method;
    uint64_t most = method == KS_METHOD_EXCHANGES ? 0 : ks_memory_of(&trial->lanes[method]);
    for (ks_trial *other = trials->at; other < KS_END(trials); other++) {
        for (ks_method m = 0; m < KS_METHOD_COUNT; m++) {
            if ((other != trial || m != method) && ks_memory_of(&other->lanes[m]) > most &&
                !(m == KS_METHOD_EXCHANGES && exchanges_lead && method != m)) {
                most = ks_memory_of(&other->lanes[m]);
                largest = other;
                victim = m;
            }
        }
    }
    ksync__stop_lane(&trial->lanes[method]);
    ksync__stop_lane(&largest->lanes[victim]);
    largest->lanes[victim].retired = largest->hit_memory_limit = true;
}
