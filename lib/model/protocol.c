#include "model/protocol.h"

bool ksync__global_copy(ks_global *to, const ks_global *from) {
    *to = (ks_global){.parts.size = from->parts.size,
                      .nests_loops = from->nests_loops,
                      .name = from->name,
                      .first_process = from->first_process,
                      .role_count = from->role_count};
    return KS_APPEND(NULL, &to->points, from->points.at, from->points.count) &&
           KS_APPEND(NULL, &to->parts.first, from->parts.first.at, from->parts.first.count) &&
           KS_APPEND(NULL, &to->parts.to, from->parts.to.at, from->parts.to.count);
}

void ksync__global_release(ks_budget *budget, ks_global *global) {
    KS_RELEASE(budget, &global->points);
    ksync__graph_release(budget, &global->parts);
}
