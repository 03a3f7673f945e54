#include "query/model/survey.h"

#include "support/options.h"

static uint32_t spelled_out(uint32_t network) {
    return network | (network & KSYNC_NETWORK_DUPLICATING ? KSYNC_NETWORK_UNORDERED : 0);
}

static bool has_own_networks(const ks_behaviour *b, uint32_t usual) {
    for (size_t i = 0; i < b->effects.count; i++) {
        KS_EACH (post, b->effects.at[i].posts) {
            const ks_posted_letter *letter = ks_letter_at(b, b->posts.at[post].letter);
            uint32_t network = (letter->is_unordered ? KSYNC_NETWORK_UNORDERED : 0) |
                               (b->posts.at[post].is_lossy ? KSYNC_NETWORK_LOSSY : 0) |
                               (letter->is_duplicating ? KSYNC_NETWORK_DUPLICATING : 0);
            if (b->effects.at[i].is_met && network != usual)
                return true;
        }
    }
    return false;
}

static bool list_names(const ks_behaviour *b, ks_survey *survey) {
    const ksync_model *model = b->model;
    bool ok = ksync__intern_add_all(NULL, &survey->names, &model->actors.names) &&
              ksync__intern_add_all(NULL, &survey->names, &model->monitors.names) &&
              ksync__intern_add_all(NULL, &survey->names, &model->property_names);
    for (uint32_t party = 0; ok && party < ks_party_count(model); party++) {
        const char *name = ks_surveyed(survey, ks_party_name(model, party));
        bool crashes = model->most_crashes && ks_party_at(model, party)->can_crash;
        bool is_excused = party < b->is_excused.count && b->is_excused.at[party];
        ok = (!ks_is_monitor(model, party) || KS_PUSH(NULL, &survey->monitors, name)) &&
             (!crashes || KS_PUSH(NULL, &survey->crashing, name)) &&
             (!is_excused || KS_PUSH(NULL, &survey->excused, name));
    }
    for (uint32_t i = 0; ok && i < model->properties.count; i++)
        ok = KS_PUSH(NULL, &survey->properties,
                     (ks_stated_property){ks_surveyed(survey, ks_name(&model->property_names, i)),
                                          model->properties.at[i].modality});
    return ok;
}

/* A state that only a trial call gave has no depth, and does not count. */
static bool count_states(const ks_behaviour *b, ks_survey *survey) {
    ks_indices counts = {0};
    if (!KS_FILL(NULL, &counts, ks_party_count(b->model), 0))
        return false;
    for (size_t i = 0; i < b->states.count; i++) {
        bool is_met = b->states.at[i].depth != KSYNC_NONE;
        counts.at[b->states.at[i].party] += is_met;
        survey->has_waits |= is_met && b->states.at[i].waits;
    }
    for (uint32_t actor = 0; actor < ks_actor_count(b->model); actor++) {
        if (counts.at[actor] <= survey->most_states)
            continue;
        survey->most_states = counts.at[actor];
        survey->largest_actor = ks_surveyed(survey, ks_party_name(b->model, actor));
    }
    KS_FREE(&counts);
    return true;
}

bool ksync__survey(const ks_behaviour *behaviour, const ks_model_findings *findings,
                   ksync_result *result) {
    const ksync_model *model = behaviour->model;
    const ksync_options *options = behaviour->budget->options;
    ks_survey *survey = &result->survey;
    if (!list_names(behaviour, survey) || !count_states(behaviour, survey))
        return false;
    result->allows_unread =
        options->allows_unread || survey->excused.count == ks_actor_count(model);
    survey->network = spelled_out(model->network | options->network);
    survey->has_own_networks = has_own_networks(behaviour, survey->network);
    survey->most_crashes = survey->crashing.count ? model->most_crashes : 0;
    survey->restarts = survey->most_crashes && model->restarts;
    survey->fairness = options->fairness;
    survey->queue_limit = options->queue_limit;
    survey->calls = behaviour->responses.count;
    survey->longest_queue = findings->longest_queue;
    if (findings->longest_queue)
        survey->longest_at = ks_surveyed(survey, ks_party_name(model, findings->longest_at));
    return true;
}
