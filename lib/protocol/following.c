#include "protocol/following.h"

#include "protocol/executions.h"
#include "protocol/runs.h"
#include "protocol/search.h"
#include "protocol/validity.h"
#include "support/options.h"
#include "witness/witness.h"

/* A second has about 10^8. */
enum {
    EFFORT_FOR_VALIDITY = 100000000,
    EFFORT_PER_POINT = 1000,
    EFFORT_FOR_SEARCH = 20000000,
    EFFORT_TO_EXPLAIN = 5000000
};

static void describe(const ks_inquest *inquest, ks_culprit culprit, const char *protocol,
                     ks_text *text) {
    const ksync_system *system = inquest->wiring->system;
    uint32_t first = inquest->global->first_process;
    ks_act act = ks_act_of(inquest, inquest->witness.at[culprit.step].move);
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

static bool report(ks_query *query, ks_inquest *inquest, const char *protocol) {
    ks_culprit culprit;
    ks_text text = {0};
    ks_shown shown = {0};
    inquest->effort = EFFORT_TO_EXPLAIN;
    ksync__shorten_witness(inquest);
    inquest->effort = EFFORT_TO_EXPLAIN + EFFORT_PER_POINT * inquest->witness.count;
    ksync__find_culprit(inquest, &culprit);
    describe(inquest, culprit, protocol, &text);
    ks_subject subject = {KSYNC_FAULT_OFF_PROTOCOL,
                          query->wiring.moves.at[inquest->witness.at[culprit.step].move].process,
                          .description = ksync__text_string(&text)};
    ks_place place = culprit.choice ? culprit.choice->place : KS_NOWHERE;
    bool ok = ks_got_memory(&query->budget, !text.failed) &&
              ksync__show(query, NULL, &inquest->witness, subject, &shown) &&
              ksync__add_fault(query, &shown, subject, false);
    if (ok && culprit.choice) {
        ks_found_fault *fault = &query->result->faults.at[query->result->faults.count - 1];
        fault->chooser = inquest->global->first_process + culprit.choice->role;
        fault->choice = place;
    }
    ksync__shown_release(&shown);
    ksync__text_release(&text);
    return ok;
}

/* A memory limit ends only the method that meets it. */
static ks_kind_outcome settle(ks_inquest *inquest) {
    const ksync_options *options = inquest->budget->options;
    bool holds = false;
    inquest->effort =
        EFFORT_FOR_VALIDITY + EFFORT_PER_POINT * (uint64_t)inquest->global->points.count;
    (void)ksync__check_validity(inquest, &holds);
    ksync__budget_resume(inquest->budget);
    if (holds || inquest->has_witness)
        return (ks_kind_outcome){holds ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES,
                                 KSYNC_ENGINE_MACHINES};
    inquest->effort = options->effort ? options->effort : EFFORT_FOR_SEARCH;
    if (ksync__search_off_protocol(inquest))
        return (ks_kind_outcome){inquest->has_witness ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO,
                                 KSYNC_ENGINE_QUEUES};
    ksync_reason reason = ks_reason_for(inquest->budget->status);
    ksync__budget_resume(inquest->budget);
    return (ks_kind_outcome){.reason = reason ? reason : KSYNC_REASON_EFFORT_LIMIT};
}

bool ksync__check_protocols(ks_query *query) {
    const ksync_system *system = query->system;
    ks_kind_outcome all = {KSYNC_VERDICT_NO, KSYNC_ENGINE_MACHINES};
    bool ok = true;
    for (uint32_t i = 0; ok && i < system->protocols.count; i++) {
        const ks_global *global = &system->protocols.at[i];
        const char *name = ks_name(&system->protocol_names, global->name);
        ks_inquest inquest = {&query->budget, &query->wiring, global};
        ks_kind_outcome own = settle(&inquest);
        if (own.verdict == KSYNC_VERDICT_YES)
            ok = report(query, &inquest, name);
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
        KS_RELEASE(NULL, &inquest.witness);
    }
    if (ok)
        query->result->kinds[KSYNC_FAULT_OFF_PROTOCOL] = all;
    ksync__budget_resume(&query->budget);
    return ok && query->budget.status == KSYNC_OK;
}
