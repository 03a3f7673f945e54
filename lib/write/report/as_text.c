#include "write/report/execution.h"
#include "write/report/reports.h"

/* Lists the kinds with this verdict after `start`. False if there are none. */
static bool list_kinds(ks_page *page, const ksync_result *result, ksync_verdict wanted,
                       const char *start) {
    uint32_t listed = 0;
    for (ksync_fault kind = 0; kind < KS_REPORTED_KINDS; kind++)
        if (ks_seeks(result, kind) && result->kinds[kind].verdict == wanted)
            ksync__say(page, "%s%s", listed++ ? ", " : start, ksync_fault_name(kind));
    return listed > 0;
}

/* A bad state comes first, and beside it only the faults that nothing else explains. */
static void say_found(ks_page *page, const ksync_result *result) {
    if (result->kinds[KSYNC_FAULT_BAD_STATE].verdict != KSYNC_VERDICT_YES) {
        (void)list_kinds(page, result, KSYNC_VERDICT_YES, "unsafe: found ");
        return;
    }
    bool stands_alone[KS_REPORTED_KINDS] = {0};
    for (size_t i = 0; i < result->faults.count; i++)
        stands_alone[result->faults.at[i].kind] |= !result->faults.at[i].implied;
    ksync__say(page, "unsafe: found %s", ksync_fault_name(KSYNC_FAULT_BAD_STATE));
    for (ksync_fault kind = 0; kind < KS_REPORTED_KINDS; kind++)
        if (stands_alone[kind] && kind != KSYNC_FAULT_BAD_STATE)
            ksync__say(page, ", %s", ksync_fault_name(kind));
}

/* What is not reached on queues that never fill is not reached on any. */
static void say_sizes(ks_page *page, const ksync_result *result) {
    const char *queues =
        result->queues == KSYNC_QUEUES_PAIRS ? "queues" : ksync_queues_name(result->queues);
    if (result->sizes.count)
        ksync__say_capacities(page, result);
    else
        ksync__say(page,
                   ks_seeks_target(result) ? ", whatever the size of the %s"
                                           : ", if the %s never fill",
                   queues);
}

static void say_safety(ks_page *page, const ksync_result *result) {
    static const char *const claims[][2] = {
        {"no process gets stuck and no message stays unread", "no process gets stuck"},
        {"no process gets stuck, no message stays unread and no bad state is reached",
         "no process gets stuck and no bad state is reached"},
        {"no deadlock, orphan message or unspecified reception",
         "no deadlock or unspecified reception"}};
    bool is_unsafe = result->verdict == KSYNC_VERDICT_UNSAFE;
    if (is_unsafe)
        say_found(page, result);
    else
        ksync__say(page, "safe: %s",
                   claims[result->query == KS_QUERY_SAFETY ? 2 : result->has_bad_states]
                         [result->allows_unread]);
    if (!is_unsafe && !result->allows_unread && result->survey.excused.count)
        ksync__say(page, " (but for the mail that is allowed to stay)");
    if (!is_unsafe || result->sizes.count)
        say_sizes(page, result);
}

static bool may_leave_protocol(const ksync_result *result) {
    return ks_intern_count(&result->protocols) &&
           result->kinds[KSYNC_FAULT_OFF_PROTOCOL].verdict != KSYNC_VERDICT_NO;
}

static void say_needs(ks_page *page, const ksync_result *result) {
    uint32_t needs = result->needs_at_least;
    const char *claim = may_leave_protocol(result) ? "nothing gets stuck" : "safe";
    if (result->verdict == KSYNC_VERDICT_UNSAFE) {
        say_found(page, result);
        ksync__say(page, ", even if the queues never fill");
    } else if (result->verdict == KSYNC_VERDICT_INFINITE) {
        ksync__say(page, "infinite: no capacity is enough, though %s if the queues never fill",
                   may_leave_protocol(result) ? claim : "it is safe");
    } else if (needs) {
        ksync__say(page, "needs %u: %s with room for %u or more in each queue", needs, claim,
                   needs);
    } else {
        ksync__say(page, "needs 0: %s with queues of any size, and with none", claim);
    }
}

static void say_degree(ks_page *page, const ksync_result *result) {
    unsigned long long degree = result->lower_bound;
    if (result->verdict == KSYNC_VERDICT_FINITE)
        ksync__say(page,
                   "degree %llu: every execution can be cut into rounds of at most %llu message%s",
                   degree, degree, ks_plural(degree));
    else if (result->verdict == KSYNC_VERDICT_UNBOUNDED)
        ksync__say(
            page, "unbounded: every execution can be cut into rounds, but they grow without limit");
    else
        ksync__say(page, "not-synchronous: some execution cannot be cut into rounds of any size");
}

static void say_reach(ks_page *page, const ksync_result *result) {
    bool has_target = result->query == KS_QUERY_TARGET;
    if (result->verdict == KSYNC_VERDICT_YES) {
        ksync__say(page, "yes: %s is reachable", has_target ? "the target" : "a bad state");
        return;
    }
    ksync__say(page, "no: %s reachable",
               has_target ? "the target is not" : "none of the bad states is");
    say_sizes(page, result);
}

static void say_protocols(ks_page *page, const ksync_result *result) {
    uint32_t count = ks_intern_count(&result->protocols);
    for (uint32_t i = 0; i < count; i++)
        ksync__say(page, "%s%s",
                   i           ? ", "
                   : count > 1 ? " (protocols "
                               : " (protocol ",
                   ks_name(&result->protocols, i));
    if (result->verdict == KSYNC_VERDICT_SAFE && result->kinds[KSYNC_FAULT_OFF_PROTOCOL].verdict)
        ksync__say(page, ", which the roles follow");
    if (result->query == KS_QUERY_CAPACITY && result->verdict == KSYNC_VERDICT_FINITE && count)
        ksync__say(page, ", which the roles %sfollow",
                   may_leave_protocol(result) ? "were not shown to " : "");
    for (uint32_t bit = 1; bit <= result->ignored; bit *= 2)
        if (result->ignored & bit)
            ksync__say(page, "%s %s", result->ignored & (bit - 1) ? " and" : ", ignoring its",
                       ks_extension_name(bit));
    ksync__say(page, count ? ")" : "");
}

/* Leaving constraints out only adds executions. */
static void say_what_ignoring_means(ks_page *page, const ksync_result *result) {
    if (!result->ignored || !result->verdict)
        return;
    ksync__say(page, "Every branch was taken to be possible at any time. %s\n",
               result->verdict == KSYNC_VERDICT_UNSAFE ||
                       result->verdict == KSYNC_VERDICT_INFINITE ||
                       (result->verdict == KSYNC_VERDICT_YES && ks_seeks_target(result))
                   ? "What was ignored may rule out the execution below."
                   : "Whether a role can always meet what was ignored was not checked.");
}

static void say_verdict(ks_page *page, const ksync_result *result) {
    const char *verdict = ksync_verdict_name(result->verdict);
    const char *negation = result->verdict == KSYNC_VERDICT_NO ? "not " : "";
    if (result->verdict == KSYNC_VERDICT_UNKNOWN)
        ksync__say(page, "unknown: %s", ksync__explain_reason(result->reason));
    else if (result->query == KS_QUERY_CAPACITY)
        say_needs(page, result);
    else if (result->query == KS_QUERY_MODEL && result->verdict == KSYNC_VERDICT_SAFE)
        ksync__say_model_is_safe(page, result);
    else if (ks_seeks_faults(result))
        say_safety(page, result);
    else if (ks_seeks_target(result))
        say_reach(page, result);
    else if (result->query == KS_QUERY_DEGREE)
        say_degree(page, result);
    else if (result->query == KS_QUERY_CHECK)
        ksync__say(page, "%s: the model is %s%llu-synchronizable", verdict, negation,
                   (unsigned long long)result->k);
    else
        ksync__say(page, "%s: the exchange is %sreachable", verdict, negation);
    say_protocols(page, result);
    if (result->queues_of_verify)
        ksync__say(page, " (on %s; 'verify' uses %s, where this can differ%s%s)",
                   ksync_queues_name(result->queues), ksync_queues_name(result->queues_of_verify),
                   result->query == KS_QUERY_WORD ? "" : ": try --queues ",
                   result->query == KS_QUERY_WORD ? ""
                                                  : ksync_queues_name(result->queues_of_verify));
    ksync__say(page, "\n");
}

static void say_grounds(ks_page *page, const ksync_result *result) {
    static const char *const provers[] = {[KSYNC_ENGINE_MACHINES] = "the machines alone",
                                          [KSYNC_ENGINE_EXCHANGES] = "the search over exchanges",
                                          [KSYNC_ENGINE_QUEUES] = "the search on real queues",
                                          [KSYNC_ENGINE_WINDOWS] = "the window abstraction",
                                          [KSYNC_ENGINE_REACTIONS] = "the search over reactions"};
    if (result->verdict == KSYNC_VERDICT_SAFE && result->query == KS_QUERY_VERIFY)
        ksync__say(page, "Proved by %s.\n", provers[result->engine]);
    if (result->query == KS_QUERY_MODEL)
        ksync__say_survey(page, result);
    /* Beside a bad state, a model has no other kind. */
    if (result->query == KS_QUERY_MODEL &&
        result->kinds[KSYNC_FAULT_BAD_STATE].verdict == KSYNC_VERDICT_YES)
        return;
    if (list_kinds(page, result, KSYNC_VERDICT_UNKNOWN, "Not ruled out: "))
        ksync__say(page, result->verdict == KSYNC_VERDICT_UNKNOWN ? ".\n" : " (%s).\n",
                   ksync__explain_reason(result->reason
                                             ? result->reason
                                             : result->kinds[KSYNC_FAULT_OFF_PROTOCOL].reason));
}

static void say_progress(ks_page *page, const ksync_result *result) {
    const char *start = ks_seeks_target(result) ? "It is not reached" : "No fault shows";
    const char *advice[KS_MOST_ADVICE];
    if (result->query == KS_QUERY_DEGREE || result->query == KS_QUERY_CHECK)
        ksync__say(page, "The degree is at least %llu.\n", (unsigned long long)result->lower_bound);
    if (result->needs_at_least)
        ksync__say(page, "It needs at least %u: room for %u was shown to fail.\n",
                   result->needs_at_least, result->needs_at_least - 1);
    if (result->searched_length)
        ksync__say(page, "%s with queues of up to %u message%s.\n", start, result->searched_length,
                   ks_plural(result->searched_length));
    if (result->searched_depth)
        ksync__say(page, "%s in executions of up to %u step%s.\n", start, result->searched_depth,
                   ks_plural(result->searched_depth));
    if (result->query == KS_QUERY_MODEL)
        ksync__say_extent(page, result);
    ksync__say(page, "The search stored %llu node%s. What to try next:\n",
               (unsigned long long)result->nodes, ks_plural(result->nodes));
    for (size_t i = 0, count = ksync__advise_on(result, advice); i < count; i++)
        ksync__say(page, "  - %s\n", advice[i]);
}

static const char *heading_for(const ksync_result *result, const ksync_msc *witness) {
    ksync_verdict kind = KSYNC_VERDICT_FINITE;
    if (ks_seeks_target(result))
        return "gets there (* marks the last event of each process named)";
    if (result->query == KS_QUERY_WORD)
        return "ends with it (* marks the exchange)";
    for (size_t i = 0; i < witness->events.count; i++)
        if (witness->events.at[i].marks & KSYNC_MARK_REPEATABLE)
            return "shows it (* and + mark one exchange; the + part can be repeated)";
    if (ksync_msc_degree(witness, &kind, NULL) != KSYNC_OK)
        return NULL;
    return kind == KSYNC_VERDICT_FINITE ? "shows it (* marks the exchange)"
                                        : "shows it (* marks a cycle that no cut can break)";
}

static void say_witness(ks_page *page, const ksync_result *result, const ksync_msc *witness) {
    const char *heading = heading_for(result, witness);
    page->text.failed |= !heading;
    ksync__say(page, "\nAn execution that %s:\n", heading ? heading : "");
    ksync__list_execution(page, witness);
}

static void say_table(ks_page *page, const ksync_result *result) {
    if (result->kinds[KSYNC_FAULT_OFF_PROTOCOL].verdict == KSYNC_VERDICT_YES)
        ksync__say(page, "--machines-only sizes the queues without regard to the protocol.\n");
    ksync__write_size_table(page, result);
    if (result->faults.count && result->verdict != KSYNC_VERDICT_UNSAFE)
        ksync__say(page,
                   result->needs_at_least > 1 ? "\nWith room for only %u:\n" : "\nWith no room:\n",
                   result->needs_at_least - 1);
}

/* The execution that shows that no capacity is enough has such a loop already. */
static void say_growth(ks_page *page, const ksync_result *result) {
    for (size_t i = 0; result->verdict != KSYNC_VERDICT_INFINITE && i < result->sizes.count; i++) {
        if (result->sizes.at[i].growth == KSYNC_NONE)
            continue;
        const ksync_msc *growth = &result->witnesses.at[result->sizes.at[i].growth].chart;
        ksync__say(page, "\nIf no sender ever waits, %s (the + part can be repeated):\n",
                   ks_name(&growth->story.texts, growth->story.caption));
        ksync__list_steps(page, growth);
        return;
    }
}

static void say_remarks(ks_page *page, const ksync_result *result) {
    const char *file = NULL;
    const char *message = NULL;
    ksync__say(page, "\n");
    for (uint32_t i = 0, line = 0;
         ksync_result_warning(result, i, &file, &line, &message) == KSYNC_OK; i++) {
        if (file && line)
            ksync__say(page, "%s:%u: ", file, line);
        ksync__say(page, "warning: %s\n", message);
    }
    for (uint32_t i = 0; i < ks_intern_count(&result->notes); i++)
        ksync__say(page, "note: %s\n", ks_name(&result->notes, i));
}

void ksync__report_as_text(ks_page *page, const ksync_result *result) {
    say_verdict(page, result);
    say_what_ignoring_means(page, result);
    if (ks_seeks_faults(result))
        say_grounds(page, result);
    if (result->verdict == KSYNC_VERDICT_UNKNOWN)
        say_progress(page, result);
    if (result->query == KS_QUERY_CAPACITY)
        say_table(page, result);
    ksync__write_faults(page, result);
    if (result->query != KS_QUERY_SAFETY && result->verdict == KSYNC_VERDICT_UNSAFE)
        ksync__suggest_finals(page, result);
    if (result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_MODEL)
        ksync__suggest_excuses(page, result);
    if (result->query == KS_QUERY_CAPACITY)
        say_growth(page, result);
    else if (!ks_seeks_faults(result) && ks_first_witness(result))
        say_witness(page, result, ks_first_witness(result));
    say_remarks(page, result);
}
