#include "query/model/evidence.h"

#include "model/system.h"
#include "query/model/claims.h"
#include "query/model/endings.h"
#include "query/model/steps.h"
#include "query/model/survey.h"

typedef struct {
    ks_behaviour *behaviour;
    const ksync_system *origin;
    ksync_result *result;
    ks_graph mail;
} clerk;

static ks_trace_teller narrate(clerk *c, const ks_model_finding *finding, ksync_msc *chart) {
    ks_trace_teller n = {c->behaviour, &c->mail, &finding->trace, finding->claim, chart};
    if (n.claim.kind == KSYNC_FAULT_UNREAD_MESSAGE)
        n.claim.party = ks_letter_at(c->behaviour, n.claim.letter)->receiver;
    chart->story.is_of_monitor =
        n.claim.party != KSYNC_NONE && ks_is_monitor(c->behaviour->model, n.claim.party);
    ksync__tell_steps(&n);
    ksync__tell_endings(&n);
    return n;
}

/* Takes the narrator's text for the caption. */
static bool finish(ks_trace_teller *n) {
    n->chart->story.caption = ks_take_text(n);
    bool ok = !n->text.failed;
    ksync__text_release(&n->text);
    KS_FREE(&n->roles);
    return ok;
}

static const char *property_of(const clerk *c, ks_claim claim) {
    const ksync_model *model = c->behaviour->model;
    if (claim.property != KSYNC_NONE)
        return ks_surveyed(&c->result->survey, ks_name(&model->property_names, claim.property));
    return ks_is_monitor(model, claim.party)
               ? ks_surveyed(&c->result->survey, ks_party_name(model, claim.party))
               : NULL;
}

static void number_states(const clerk *c, ks_trace_teller *n, ks_witness *witness) {
    for (uint32_t actor = 0; !n->text.failed && actor < n->roles.count; actor++) {
        uint32_t state = n->roles.at[actor].state;
        if (c->origin) {
            memcpy(&state, ks_state_bytes(c->behaviour, state).at, sizeof state);
            witness->chart.story.endings.at[actor].line =
                ks_line_of_state(&c->origin->processes.at[actor], state);
        }
        ks_mind(n, KS_PUSH(NULL, &witness->states, state));
    }
}

static bool add_fault(clerk *c, const ks_model_finding *finding) {
    ksync_result *result = c->result;
    ks_found_fault fault = {finding->claim.kind, .witness = (uint32_t)result->witnesses.count};
    if (!KS_PUSH(NULL, &result->witnesses, (ks_witness){0}))
        return false;
    ks_witness *witness = &result->witnesses.at[fault.witness];
    ks_trace_teller n = narrate(c, finding, &witness->chart);
    number_states(c, &n, witness);
    if (!n.text.failed)
        ksync__word_fault(&n);
    fault.process = witness->chart.story.is_of_monitor ? KSYNC_NONE : n.claim.party;
    fault.property = property_of(c, n.claim);
    fault.is_after_end =
        fault.kind == KSYNC_FAULT_UNREAD_MESSAGE && ks_end_of(&n, fault.process).mode == KS_STOPPED;
    fault.description = ksync__text_intern(&n.text, &result->descriptions);
    ks_mind(&n, fault.description != KSYNC_NONE && KS_PUSH(NULL, &result->faults, fault));
    ks_text_clear(&n.text);
    if (!n.text.failed)
        ksync__text_format(&n.text, "%s: %s", ksync_fault_name(fault.kind),
                           ks_name(&result->descriptions, fault.description));
    return finish(&n);
}

static bool add_example(clerk *c, const ks_model_finding *finding) {
    ks_survey *survey = &c->result->survey;
    if (!KS_PUSH(NULL, &survey->examples, (ks_example){property_of(c, finding->claim)}))
        return false;
    ks_example *example = &survey->examples.at[survey->examples.count - 1];
    ks_trace_teller n = narrate(c, finding, &example->chart);
    ksync__text_format(&n.text, "example: '%s' holds", example->property);
    return finish(&n);
}

static bool add_faults(clerk *c, const ks_model_findings *findings, ksync_fault kind) {
    for (size_t i = 0; i < findings->faults.count; i++)
        if (findings->faults.at[i].claim.kind == kind && !add_fault(c, &findings->faults.at[i]))
            return false;
    return true;
}

/* Beside a bad state no other kind is defined. Examples come in the order of their properties. */
bool ksync__add_evidence(ks_behaviour *behaviour, const ksync_system *origin,
                         const ks_model_findings *findings, ksync_result *result) {
    static const ksync_fault others[] = {KSYNC_FAULT_STARVATION, KSYNC_FAULT_NOT_EVENTUALLY,
                                         KSYNC_FAULT_UNREAD_MESSAGE, KSYNC_FAULT_NEVER_REACHED};
    if (!findings->faults.count && !findings->examples.count)
        return true;
    clerk c = {behaviour, origin, result};
    bool ok =
        ksync__find_mail(behaviour, &c.mail) && add_faults(&c, findings, KSYNC_FAULT_BAD_STATE);
    bool is_bad = result->faults.count > 0;
    for (size_t i = 0; ok && !is_bad && i < KS_COUNT_OF(others); i++)
        ok = add_faults(&c, findings, others[i]);
    for (uint32_t property = 0; property < behaviour->model->properties.count; property++)
        for (size_t i = 0; ok && i < findings->examples.count; i++)
            ok = findings->examples.at[i].claim.property != property ||
                 add_example(&c, &findings->examples.at[i]);
    ksync__graph_release(&c.mail);
    return ok;
}
