#include "query/query.h"

#include "network/capacities.h"
#include "support/nearest.h"
#include "witness/recovery.h"

ksync_status ksync__check_excused(const ksync_system *system, const ksync_options *options,
                                  ksync_error **error) {
    for (const ks_excused *at = options->excused; at; at = at->next) {
        ks_slice name = ks_slice_of(at->name);
        ks_nearest nearest;
        if (ksync__intern_find(&system->process_names, name) == KSYNC_NONE)
            return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                           "there is no process '%s' whose mail could stay unread%s", at->name,
                           ksync__advise(&nearest, name, &system->process_names));
    }
    return KSYNC_OK;
}

bool ksync__list_queue(ks_query *query, uint32_t queue, ks_queue_size size) {
    ks_text name = {0};
    ksync__spell_queue(&query->wiring, queue, &name);
    size.name = ksync__text_intern(&name, &query->result->queue_names);
    ksync__text_release(&name);
    return ks_got_memory(&query->budget,
                         size.name != KSYNC_NONE && KS_PUSH(NULL, &query->result->sizes, size));
}

bool ksync__append_moves(ks_query *query, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_path *moves) {
    if (!ks_is_of_exchanges(path))
        return ks_got_memory(&query->budget, KS_APPEND(NULL, moves, path->at, path->count));
    bool is_abridged = false;
    return ksync__recover_moves(&query->budget, group, path, subject, moves, &is_abridged) &&
           (!is_abridged ||
            KS_ADD_NOTE(query, "the steps leave out some of their many silent moves"));
}

bool ksync__show(ks_query *query, const ks_question *group, const ks_path *moves,
                 ks_subject subject) {
    ks_witness witness = {0};
    bool ok = ksync__make_witness(&query->narrator, group, moves, subject, &witness) &&
              KS_PUSH(NULL, &query->result->witnesses, witness);
    if (!ok)
        ksync__witness_release(&witness);
    return ks_got_memory(&query->budget, ok);
}

bool ksync__add_fault(ks_query *query, ks_subject subject, bool implied) {
    ksync_result *result = query->result;
    const ks_replay *end = &query->narrator.end;
    ks_text text = {0};
    ksync__describe_subject(end, subject, &text);
    ks_found_fault fault = {subject.kind, subject.process, implied,
                            ksync__text_intern(&text, &result->descriptions),
                            ks_last_witness(result)};
    ksync__text_release(&text);
    ks_story *story = &result->witnesses.at[fault.witness].chart.story;
    if (subject.process < story->endings.count) {
        story->endings.at[subject.process].at_fault = true;
        fault.is_idle =
            (subject.kind == KSYNC_FAULT_DEADLOCK || subject.kind == KSYNC_FAULT_STUCK_PROCESS) &&
            end->states.at[subject.process] ==
                query->system->processes.at[subject.process].initial &&
            story->endings.at[subject.process].blocked == KSYNC_NONE;
        fault.is_after_end = (subject.kind == KSYNC_FAULT_ORPHAN_MESSAGE ||
                              subject.kind == KSYNC_FAULT_UNREAD_MESSAGE) &&
                             ks_has_ended(end, subject.process);
    }
    return ks_got_memory(&query->budget,
                         fault.description != KSYNC_NONE && KS_PUSH(NULL, &result->faults, fault));
}
