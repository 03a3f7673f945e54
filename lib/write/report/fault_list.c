/* The faults of a result in words, each with its execution. */
#include "write/report/execution.h"
#include "write/report/reports.h"

enum {
    MOST_EXECUTIONS_SHOWN = 3,
    MOST_FAULTS_SHOWN = 12
};

static void write_run_of_model(ks_page *page, const ksync_msc *witness) {
    const ks_story *story = &witness->story;
    bool fails = false;
    for (size_t i = 0; i < story->steps.count; i++)
        fails |= story->steps.at[i].fails;
    const char *key = story->loop.end ? "the + part repeats for ever"
                      : fails         ? "* marks the step that fails"
                                      : "";
    const char *mail = ksync__marks_unread_mail(witness) ? "! is never received" : "";
    ksync__say(page, "\nAn execution that shows it");
    if (*key || *mail)
        ksync__say(page, " (%s%s%s)", key, *key && *mail ? "; " : "", mail);
    ksync__say(page, ":\n");
    ksync__list_execution(page, witness);
}

static void write_execution(ks_page *page, const ksync_msc *witness) {
    const ks_story *story = &witness->story;
    if (story->is_of_model) {
        write_run_of_model(page, witness);
        return;
    }
    ksync__say(page, "\nAn execution that ends there (%s%s):\n",
               story->loop.end       ? "the + part can be repeated until any size is full"
               : !story->is_of_fault ? "* marks the last event of each process named"
               : story->turning_point == KSYNC_NONE ? "it is certain from the start"
               : story->turning_point == story->steps.count
                   ? "the choice of what to send next makes it certain"
                   : "* marks the step that makes it certain",
               ksync__marks_unread_mail(witness) ? "; ! is never received" : "");
    ksync__list_execution(page, witness);
}

static bool shares_execution(const ksync_result *result, size_t first, size_t other) {
    const ks_story *a = &ks_witness_of(result, first)->story;
    const ks_story *b = &ks_witness_of(result, other)->story;
    return a->is_of_model ? ksync__run_alike(a, b) : ksync__end_alike(b, a);
}

/* Neighbours that end alike share one execution. A deadlock is described once, for all who wait. */
void ksync__write_faults(ks_page *page, const ksync_result *result) {
    uint32_t described = 0;
    uint32_t executions = 0;
    for (size_t i = 0; i < result->faults.count && described < MOST_FAULTS_SHOWN;) {
        ks_found_fault first = result->faults.at[i];
        const ksync_msc *witness = ks_witness_of(result, i);
        if (first.implied) {
            i++;
            continue;
        }
        ksync__say(page, "\n");
        for (size_t start = i; i < result->faults.count && shares_execution(result, start, i);
             i++) {
            ks_found_fault fault = result->faults.at[i];
            if (!fault.implied &&
                (fault.kind != KSYNC_FAULT_DEADLOCK || fault.process == first.process) &&
                described++ < MOST_FAULTS_SHOWN)
                ksync__say(page, "%s: %s\n", ksync_fault_name(fault.kind),
                           ks_name(&result->descriptions, fault.description));
        }
        if (first.kind != KSYNC_FAULT_NEVER_REACHED && executions++ < MOST_EXECUTIONS_SHOWN)
            write_execution(page, witness);
    }
    if (executions > MOST_EXECUTIONS_SHOWN || described > MOST_FAULTS_SHOWN)
        ksync__say(page, "\n%s lists every fault with its execution.\n",
                   result->query == KS_QUERY_MODEL ? "The JSON report" : "--json");
}

static bool is_first_of_process(const ksync_result *result, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (result->faults.at[i].process == result->faults.at[index].process)
            return false;
    return true;
}

static void say_for_each_culprit(ks_page *page, const ksync_result *result, const char *flag) {
    for (size_t i = 0; i < result->faults.count; i++) {
        if (!is_first_of_process(result, i))
            continue;
        ksync__say(page, " %s ", flag);
        ksync__say_as_argument(page, ks_culprit_of(result, i), "");
    }
    ksync__say(page, "\n");
}

/* If every process waits from the start, none of them is a server. */
void ksync__suggest_finals(ks_page *page, const ksync_result *result) {
    uint32_t idle = 0;
    for (size_t i = 0; i < result->faults.count; i++)
        if (!result->faults.at[i].is_idle ||
            (is_first_of_process(result, i) && ++idle > MOST_FAULTS_SHOWN))
            return;
    if (!idle || idle == ks_witness_of(result, 0)->story.endings.count)
        return;
    ksync__say(page, "\nThe only fault is that %s. If that is meant, as it is for a server, add\n ",
               idle > 1 ? "processes wait in their initial states"
                        : "a process waits in its initial state");
    say_for_each_culprit(page, result, "--final");
}

/* The witness of an implied fault may stop before the receiver has ended. */
static bool is_late_mail(ks_found_fault fault) {
    return fault.is_after_end || (fault.implied && fault.kind == KSYNC_FAULT_UNREAD_MESSAGE &&
                                  fault.process != KSYNC_NONE);
}

void ksync__suggest_excuses(ks_page *page, const ksync_result *result) {
    uint32_t ended = 0;
    for (size_t i = 0; i < result->faults.count; i++)
        if (!is_late_mail(result->faults.at[i]) ||
            (is_first_of_process(result, i) && ++ended > MOST_FAULTS_SHOWN))
            return;
    if (!ended)
        return;
    ksync__say(
        page,
        "\nThe only fault %sis mail that comes after its receiver has ended. If that is harmless, ",
        result->reason ? "found " : "");
    if (!ks_is_of_actors(result)) {
        ksync__say(page, "add\n ");
        say_for_each_culprit(page, result, "--allow-unread-by");
        return;
    }
    ksync__say(page, "allow unread mail to");
    for (size_t i = 0; i < result->faults.count; i++)
        ksync__say(page, "%s %s", i ? "," : "", ks_culprit_of(result, i));
    ksync__say(page, " (allow_unread in Python, ksync_options_allow_unread_by in C).\n");
}
