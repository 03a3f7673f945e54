/* What only the report on a model has: its conditions, its properties and what its search met. */
#include "write/report/execution.h"
#include "write/report/reports.h"

enum {
    MOST_NAMED = 8
};

static const char *const MODALITIES[] = {"always", "sometimes", "eventually"};
static const char *const NETWORK_BITS[] = {"unordered", "lossy", "duplicating"};

static void say_names(ks_page *page, const ks_name_list *names) {
    for (size_t i = 0; i < names->count && i < MOST_NAMED; i++)
        ksync__say(page, "%s%s", !i ? "" : i + 1 < names->count ? ", " : " and ", names->at[i]);
    if (names->count > MOST_NAMED)
        ksync__say(page, " and %zu more", names->count - MOST_NAMED);
}

static void say_network(ks_page *page, const ksync_result *result) {
    uint32_t network = result->survey.network;
    const char *loss = network & KSYNC_NETWORK_LOSSY ? "lossy" : "reliable";
    if (network & KSYNC_NETWORK_DUPLICATING)
        ksync__say(page, "on an unordered, %sduplicating network",
                   network & KSYNC_NETWORK_LOSSY ? "lossy, " : "");
    else if (network & KSYNC_NETWORK_UNORDERED)
        ksync__say(page, "on an unordered, %s network", loss);
    else
        ksync__say(page, "on a %s FIFO network with %s", loss,
                   result->queues == KSYNC_QUEUES_PAIRS ? "a queue for each pair" : "mailboxes");
    if (result->survey.has_own_networks)
        ksync__say(page, " (but for the sends that choose their own)");
}

static void say_conditions(ks_page *page, const ksync_result *result) {
    const ks_survey *survey = &result->survey;
    say_network(page, result);
    if (survey->most_crashes) {
        ksync__say(page, ", with up to %u crash%s %s ", survey->most_crashes,
                   survey->most_crashes > 1 ? "es" : "",
                   survey->crashing.count > 1 ? "among" : "of");
        say_names(page, &survey->crashing);
        ksync__say(page, survey->restarts ? " (with restart)" : " (without restart)");
    } else {
        ksync__say(page, ", with no crashes");
    }
    ksync__say(page, survey->fairness == KSYNC_FAIRNESS_WEAK ? ", under weak fairness"
                                                             : ", under fairness of choices");
}

void ksync__say_model_is_safe(ks_page *page, const ksync_result *result) {
    ksync__say(page, "safe: no bad state is reached%s, ",
               result->allows_unread ? " and nobody waits for ever"
                                     : ", nobody waits for ever and no message stays unread");
    say_conditions(page, result);
}

static void say_what_holds(ks_page *page, const ks_survey *survey) {
    for (size_t i = 0; i < survey->properties.count; i++)
        if (survey->properties.at[i].modality != KSYNC_SOMETIMES)
            ksync__say(page, "  %s: '%s' holds\n", MODALITIES[survey->properties.at[i].modality],
                       survey->properties.at[i].name);
    for (size_t i = 0; i < survey->monitors.count; i++)
        ksync__say(page, "  monitor: '%s' never fails\n", survey->monitors.at[i]);
}

void ksync__say_survey(ks_page *page, const ksync_result *result) {
    const ks_survey *survey = &result->survey;
    if (result->verdict == KSYNC_VERDICT_SAFE) {
        ksync__say(page, "Proved %s.\n",
                   result->engine == KSYNC_ENGINE_ACTORS
                       ? "by the search that runs actors on demand"
                       : "on the actors' whole machines, however long the queues grow");
        if (!survey->has_waits && !survey->is_of_system)
            ksync__say(
                page,
                "No actor or monitor ever says that it waits, so none could be found to starve.\n");
        say_what_holds(page, survey);
    } else {
        ksync__say(page, "Checked ");
        say_conditions(page, result);
        ksync__say(page, ".\n");
    }
    for (size_t i = 0; i < survey->examples.count; i++) {
        size_t steps = survey->examples.at[i].chart.story.steps.count;
        ksync__say(page, "  sometimes: '%s' holds after an execution of %zu step%s\n",
                   survey->examples.at[i].property, steps, ks_plural(steps));
    }
    if (survey->excused.count && !result->allows_unread) {
        ksync__say(page, "Mail to ");
        say_names(page, &survey->excused);
        ksync__say(page, " may stay unread.\n");
    }
}

void ksync__say_extent(ks_page *page, const ksync_result *result) {
    const ks_survey *survey = &result->survey;
    ksync__say(page, "Handlers were called on %llu input%s.", (unsigned long long)survey->calls,
               ks_plural(survey->calls));
    if (survey->largest_actor)
        ksync__say(page, " The %s with the most states is %s, with %u.",
                   survey->is_of_system ? "process" : "actor", survey->largest_actor,
                   survey->most_states);
    ksync__say(page, "\n");
    if (survey->longest_at && ks_queues_grew(result))
        ksync__say(page, "A queue to %s grew to %u message%s.\n", survey->longest_at,
                   survey->longest_queue, ks_plural(survey->longest_queue));
}

static void store_names(ks_page *page, const char *key, const ks_name_list *names) {
    ksync__json_open(page, key, '[');
    for (size_t i = 0; i < names->count; i++)
        ksync__json_string(page, NULL, names->at[i]);
    ksync__json_close(page, ']');
}

static void store_conditions(ks_page *page, const ks_survey *survey) {
    ksync__json_open(page, "network", '[');
    for (size_t bit = 0; bit < KS_COUNT_OF(NETWORK_BITS); bit++)
        if (survey->network >> bit & 1)
            ksync__json_string(page, NULL, NETWORK_BITS[bit]);
    ksync__json_close(page, ']');
    ksync__json_open(page, "crashes", '{');
    store_names(page, "among", &survey->crashing);
    ksync__json_number(page, "at_most", survey->most_crashes);
    ksync__json_word(page, "restart", survey->restarts ? "true" : "false");
    ksync__json_close(page, '}');
    ksync__json_string(page, "fairness",
                       survey->fairness == KSYNC_FAIRNESS_WEAK ? "weak" : "choices");
    store_names(page, "allow_unread_by", &survey->excused);
}

void ksync__store_survey(ks_page *page, const ksync_result *result) {
    const ks_survey *survey = &result->survey;
    store_conditions(page, survey);
    ksync__json_open(page, "examples", '[');
    for (size_t i = 0; i < survey->examples.count; i++) {
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "property", survey->examples.at[i].property);
        ksync__store_execution(page, &survey->examples.at[i].chart);
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
    ksync__json_open(page, "handlers", '{');
    ksync__json_number(page, "calls", survey->calls);
    ksync__json_string(page, "largest_actor", survey->largest_actor);
    ksync__json_number(page, "states", survey->most_states);
    ksync__json_close(page, '}');
    ksync__json_open(page, "longest_queue", '{');
    ksync__json_string(page, "to", survey->longest_at);
    ksync__json_number(page, "length", survey->longest_queue);
    ksync__json_close(page, '}');
}
