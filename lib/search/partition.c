#include "search/group.h"
#include "support/error.h"

static bool connect(const ksync_system *system, ks_components *components) {
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_indices last_sender = {0};
    bool ok = KS_FILL(NULL, &last_sender, ks_process_count(system), KS_NONE_BYTE);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++) {
        const ks_process *process = &system->processes.at[p];
        for (size_t i = 0; ok && i < process->transitions.count; i++) {
            uint32_t peer = process->transitions.at[i].peer;
            if (process->transitions.at[i].action != KSYNC_ACTION_SEND || last_sender.at[peer] == p)
                continue;
            last_sender.at[peer] = p;
            ok = ks_add_arc(NULL, &arcs, p, peer) && ks_add_arc(NULL, &arcs, peer, p);
        }
    }
    ok = ok && ksync__graph_build(NULL, &graph, ks_process_count(system), &arcs) &&
         ksync__graph_components(NULL, &graph, components);
    KS_RELEASE(NULL, &arcs);
    KS_RELEASE(NULL, &last_sender);
    ksync__graph_release(NULL, &graph);
    return ok;
}

ksync_status ksync__partition_system(const ksync_system *system, ks_partition *partition,
                                     ksync_error **error) {
    ks_components components = {0};
    bool ok = connect(system, &components) &&
              KS_FILL(NULL, &partition->place, ks_process_count(system), 0) &&
              ksync__graph_group(NULL, &partition->members, components.count, &components.of);
    partition->group_of = components.of;
    KS_RELEASE(NULL, &components.order);
    if (!ok)
        return KSYNC_ERROR_NO_MEMORY;
    for (uint32_t group = 0; group < partition->members.size; group++) {
        const uint32_t *members = partition->members.to.at + partition->members.first.at[group];
        uint32_t size = ks_out_degree(&partition->members, group);
        if (size > KS_MAX_GROUP)
            return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE,
                           "process '%s' is in a connected group of %u processes: the limit is %d",
                           ks_name(&system->process_names, members[0]), size, KS_MAX_GROUP);
        for (uint32_t i = 0; i < size; i++)
            partition->place.at[members[i]] = i;
    }
    return KSYNC_OK;
}

void ksync__partition_release(ks_partition *partition) {
    ksync__graph_release(NULL, &partition->members);
    KS_RELEASE(NULL, &partition->group_of);
    KS_RELEASE(NULL, &partition->place);
}
