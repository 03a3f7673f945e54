#include "query/following.h"

#include "protocol/executions.h"
#include "protocol/runs.h"
#include "protocol/search.h"
#include "protocol/validity.h"

/* A second has about 10^8. */
enum {
    EFFORT_FOR_VALIDITY = 100000000,
    EFFORT_PER_POINT = 1000,
    EFFORT_FOR_SEARCH = 20000000,
    EFFORT_TO_EXPLAIN = 5000000
};

static void describe(const ks_protocol_check *check, ks_culprit culprit, const char *protocol,
                     ks_text *text) {
    const ksync_system *system = check->wiring->system;
    uint32_t first = check->global->first_process;
    ks_act act = ks_act_of(check, check->witness.at[culprit.step].move);
    ksync__text_format(text, act.kind == KS_SENDS ? "%s sends %s to %s" : "%s takes %s from %s",
                       ks_name(&system->process_names, first + act.role),
                       ks_name(&system->messages, act.message),
                       ks_name(&system->process_names, first + act.peer));
    ksync__text_format(text, ", which no run of %s allows after what the others did", protocol);
    if (!culprit.choice)
        return;
    ks_place place = culprit.choice->place;
    if (culprit.choice->role == act.role)
        ksync__text_add(text, ": they cannot know its choice");
    else
        ksync__text_format(text, ": %s cannot know the choice of %s",
                           ks_name(&system->process_names, first + act.role),
                           ks_name(&system->process_names, first + culprit.choice->role));
    ksync__text_format(text, " on line %u", place.line);
    if (place.file != KSYNC_NONE && ks_intern_count(&system->files) > 1)
        ksync__text_format(text, " of %s", ks_name(&system->files, place.file));
}

static bool report(ks_query *query, ks_protocol_check *check, const char *protocol) {
    ks_culprit culprit;
    ks_text text = {0};
    check->effort = EFFORT_TO_EXPLAIN;
    ksync__shorten_witness(check);
    check->effort = EFFORT_TO_EXPLAIN + EFFORT_PER_POINT * check->witness.count;
    ksync__find_culprit(check, &culprit);
    describe(check, culprit, protocol, &text);
    ks_subject subject = {KSYNC_FAULT_OFF_PROTOCOL,
                          query->wiring.moves.at[check->witness.at[culprit.step].move].process,
                          .description = ksync__text_string(&text)};
    ks_place place = culprit.choice ? culprit.choice->place : KS_NOWHERE;
    bool ok = ks_got_memory(&query->budget, !text.failed) &&
              ksync__show(query, NULL, &check->witness, subject) &&
              ksync__add_fault(query, subject, false);
    if (ok && culprit.choice) {
        ks_found_fault *fault = &query->result->faults.at[query->result->faults.count - 1];
        fault->chooser = check->global->first_process + culprit.choice->role;
        fault->choice = place;
    }
    ksync__text_release(&text);
    return ok;
}

/* A memory limit ends only the method that meets it. */
static ks_kind_outcome settle(ks_protocol_check *check) {
    const ksync_options *options = check->budget->options;
    bool holds = false;
    check->effort = EFFORT_FOR_VALIDITY + EFFORT_PER_POINT * (uint64_t)check->global->points.count;
    (void)ksync__check_validity(check, &holds);
    ksync__budget_end(check->budget);
    ksync__budget_resume(check->budget);
    if (holds || check->has_witness)
        return (ks_kind_outcome){holds ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES,
                                 KSYNC_ENGINE_MACHINES};
    check->effort = options->effort ? options->effort : EFFORT_FOR_SEARCH;
    bool has_ended = ksync__search_off_protocol(check);
    ksync__budget_end(check->budget);
    if (has_ended)
        return (ks_kind_outcome){check->has_witness ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO,
                                 KSYNC_ENGINE_QUEUES};
    ksync_reason reason = ks_reason_for(ks_status_of(check->budget));
    ksync__budget_resume(check->budget);
    return (ks_kind_outcome){.reason = reason ? reason : KSYNC_REASON_EFFORT_LIMIT};
}

bool ksync__check_protocols(ks_query *query) {
    const ksync_system *system = query->system;
    ks_budget scope = ks_scope_of(&query->budget);
    ks_kind_outcome all = {KSYNC_VERDICT_NO, KSYNC_ENGINE_MACHINES};
    bool ok = true;
    for (uint32_t i = 0; ok && i < system->protocols.count; i++) {
        const ks_global *global = &system->protocols.at[i];
        const char *name = ks_name(&system->protocol_names, global->name);
        ks_protocol_check check = {&scope, &query->wiring, global};
        ks_kind_outcome own = settle(&check);
        if (own.verdict == KSYNC_VERDICT_YES)
            ok = report(query, &check, name);
        else if (!own.verdict)
            ok = ks_got_memory(
                &query->budget,
                ksync__warn(
                    &query->result->warnings, system->processes.at[global->first_process].place,
                    "that the roles follow protocol '%s' was not shown, nor that they can leave it",
                    name));
        all = ok && all.verdict != KSYNC_VERDICT_YES &&
                      (all.verdict || own.verdict == KSYNC_VERDICT_YES)
                  ? own
                  : all;
        KS_FREE(&check.witness);
    }
    if (ok)
        query->result->kinds[KSYNC_FAULT_OFF_PROTOCOL] = all;
    ksync__budget_resume(&query->budget);
    return ok && query->budget.status == KSYNC_OK;
}
