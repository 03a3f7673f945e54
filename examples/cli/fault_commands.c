/* The commands that look for faults: verify and safety. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "answer.h"
#include "execution.h"

enum {
    KIND_COUNT = KSYNC_FAULT_BAD_STATE + 1,
    SAFETY_KIND_COUNT = KSYNC_FAULT_UNSPECIFIED_RECEPTION + 1,
    MOST_EXECUTIONS_SHOWN = 3,
    MOST_FAULTS_SHOWN = 12,
    MOST_REPEATED = 1 << 19 /* steps and states */
};

typedef struct {
    ksync_fault kind;
    const char *description;
    const ksync_msc *witness;
    uint32_t process;
    ksync_bool implied;
} fault;

static bool get_fault(const invocation *call, uint32_t index, fault *f) {
    return ksync_result_fault(call->result, index, &f->kind, &f->description, &f->witness) ==
               KSYNC_OK &&
           ksync_result_fault_process(call->result, index, &f->process, &f->implied) == KSYNC_OK;
}

static const char *process_name(const invocation *call, uint32_t process) {
    const char *name = NULL;
    (void)ksync_system_process(call->system, process, &name, NULL, NULL, NULL);
    return name;
}

static void print_states(const void *data, uint32_t index) {
    const invocation *call = data;
    fault f = {0};
    uint32_t count = 0;
    (void)get_fault(call, index, &f);
    (void)ksync_msc_story_size(f.witness, NULL, &count, NULL);
    printf("{");
    for (uint32_t p = 0, state = 0;
         p < count && ksync_result_fault_state(call->result, index, p, &state) == KSYNC_OK; p++) {
        const char *name = NULL;
        (void)ksync_system_state_name(call->system, p, state, &name);
        printf("%s", p ? ", " : "");
        print_name(process_name(call, p));
        printf(": ");
        print_name(name);
    }
    printf("}");
}

/* A thousand processes that deadlock together would else print one witness a thousand times. */
static void store_faults(report *out) {
    json_t *faults = json_array();
    fault f = {0};
    const ksync_msc *last = NULL;
    uint64_t repeated = 0;
    for (uint32_t i = 0, first = 0; get_fault(out->call, i, &f); i++, last = f.witness) {
        uint32_t steps = 0;
        uint32_t endings = 0;
        json_t *object = json_pack("{ss ss? ss sb}", "kind", ksync_fault_name(f.kind), "process",
                                   process_name(out->call, f.process), "description", f.description,
                                   "implied", f.implied);
        (void)ksync_msc_story_size(f.witness, &steps, &endings, NULL);
        first = f.witness == last ? first : i;
        repeated += first < i ? steps + endings : 0;
        if (first < i && repeated > MOST_REPEATED) {
            put(out, object, "as_fault", json_integer(first));
            put(out, object, "states", json_null());
            put(out, object, "witness", json_null());
            put(out, object, "steps", json_null());
        } else {
            put(out, object, "states", deferred(out, (long_value){print_states, out->call, i}));
            report_execution(out, object, NULL, f.witness);
        }
        push(out, faults, object);
    }
    put(out, out->json, "faults", faults);
}

/* Neighbours that end alike share one execution. A deadlock is described once, for all who wait. */
static void list_faults(report *out) {
    uint32_t described = 0;
    uint32_t executions = 0;
    fault first = {0};
    for (uint32_t i = 0; get_fault(out->call, i, &first) && described < MOST_FAULTS_SHOWN;) {
        if (first.implied) {
            i++;
            continue;
        }
        say(out, "\n");
        for (fault f = first; get_fault(out->call, i, &f) && end_alike(f.witness, first.witness);
             i++)
            if (!f.implied && (f.kind != KSYNC_FAULT_DEADLOCK || f.process == first.process) &&
                described++ < MOST_FAULTS_SHOWN)
                say(out, "%s: %s\n", ksync_fault_name(f.kind), f.description);
        if (executions++ < MOST_EXECUTIONS_SHOWN)
            report_execution(out, NULL, "An execution that ends there (* marks what is stuck)",
                             first.witness);
    }
    if (executions > MOST_EXECUTIONS_SHOWN || described > MOST_FAULTS_SHOWN)
        say(out, "\n--json lists every fault with its execution.\n");
}

/* The process, if the fault is only that it waits where it started; else KSYNC_NONE. */
static uint32_t idle_process(const invocation *call, uint32_t index, const fault *f) {
    uint32_t initial = 0;
    uint32_t state = 0;
    bool waits = f->kind == KSYNC_FAULT_DEADLOCK || f->kind == KSYNC_FAULT_STUCK_PROCESS;
    return waits &&
                   ksync_system_process(call->system, f->process, NULL, &initial, NULL, NULL) ==
                       KSYNC_OK &&
                   ksync_result_fault_state(call->result, index, f->process, &state) == KSYNC_OK &&
                   state == initial
               ? f->process
               : KSYNC_NONE;
}

static bool is_idle_earlier(const invocation *call, uint32_t index, uint32_t process) {
    fault f = {0};
    for (uint32_t i = 0; i < index && get_fault(call, i, &f); i++)
        if (f.process == process)
            return true;
    return false;
}

static void say_as_argument(report *out, const char *name) {
    const char *quote = strpbrk(name, " '\"$&()*;<>?[\\]`{|}~!#") ? "'" : "";
    say(out, "%s", quote);
    for (const char *at = name; *at; at++)
        say(out, *at == '\'' ? "'\\%c'" : "%c", *at);
    say(out, "%s", quote);
}

/* If every process waits from the start, none of them is a server. */
static void suggest_finals(report *out) {
    const invocation *call = out->call;
    uint32_t count = 0;
    uint32_t idle = 0;
    uint32_t processes = 0;
    fault f = {0};
    for (; get_fault(call, count, &f); count++)
        if (idle_process(call, count, &f) == KSYNC_NONE ||
            (!is_idle_earlier(call, count, f.process) && ++idle > MOST_FAULTS_SHOWN))
            return;
    (void)ksync_system_process_count(call->system, &processes);
    if (!idle || idle == processes)
        return;
    say(out, "\nThe only fault is that %s. If that is meant, as it is for a server, add\n ",
        idle > 1 ? "processes wait in their initial states"
                 : "a process waits in its initial state");
    for (uint32_t i = 0; get_fault(call, i, &f); i++) {
        if (is_idle_earlier(call, i, f.process))
            continue;
        say(out, " --final ");
        say_as_argument(out, process_name(call, f.process));
    }
    say(out, "\n");
}

/* Lists the kinds with this verdict after `start`, and gives their number. */
static uint32_t list_kinds(answer *a, ksync_fault count, ksync_verdict wanted, const char *start) {
    uint32_t listed = 0;
    for (ksync_fault kind = 0; kind < count; kind++) {
        ksync_verdict occurs = KSYNC_VERDICT_UNKNOWN;
        (void)ksync_result_kind(a->out.call->result, kind, &occurs, NULL, NULL);
        if (occurs == wanted)
            say(&a->out, "%s%s", listed++ ? ", " : start, ksync_fault_name(kind));
    }
    return listed;
}

static void store_kinds(report *out, ksync_fault count) {
    json_t *kinds = json_object();
    json_t *unsettled = json_array();
    for (ksync_fault kind = 0; kind < count; kind++) {
        ksync_verdict occurs = KSYNC_VERDICT_UNKNOWN;
        ksync_engine engine = KSYNC_ENGINE_NONE;
        ksync_reason reason = KSYNC_REASON_NONE;
        (void)ksync_result_kind(out->call->result, kind, &occurs, &engine, &reason);
        put(out, kinds, ksync_fault_name(kind),
            json_pack("{ss ss? ss?}", "occurs", ksync_verdict_name(occurs), "engine",
                      engine ? ksync_engine_name(engine) : NULL, "reason",
                      reason ? ksync_reason_name(reason) : NULL));
        if (occurs == KSYNC_VERDICT_UNKNOWN)
            push(out, unsettled, json_string(ksync_fault_name(kind)));
    }
    put(out, out->json, "unsettled", unsettled);
    put(out, out->json, "kinds", kinds);
}

static void say_verdict(answer *a, ksync_fault count) {
    static const char *const provers[] = {[KSYNC_ENGINE_MACHINES] = "the machines alone",
                                          [KSYNC_ENGINE_EXCHANGES] = "the search over exchanges",
                                          [KSYNC_ENGINE_QUEUES] = "the search on real queues",
                                          [KSYNC_ENGINE_WINDOWS] = "the window abstraction"};
    ksync_engine engine = KSYNC_ENGINE_NONE;
    (void)ksync_result_method(a->out.call->result, NULL, &engine, NULL);
    if (a->verdict == KSYNC_VERDICT_SAFE && count == SAFETY_KIND_COUNT)
        say(&a->out,
            "safe: no deadlock, orphan message or unspecified reception, whatever the size of the "
            "%s\n",
            name_of_queues(a));
    else if (a->verdict == KSYNC_VERDICT_SAFE)
        say(&a->out, "safe: no process gets stuck%s, whatever the size of the %s\nProved by %s.\n",
            count == KIND_COUNT ? ", no message stays unread and no bad state is reached"
                                : " and no message stays unread",
            name_of_queues(a), provers[engine]);
    if (list_kinds(a, count, KSYNC_VERDICT_YES, "unsafe: found "))
        say(&a->out, "\n");
    report_searched_length(a, "No fault shows");
    if (list_kinds(a, count, KSYNC_VERDICT_UNKNOWN, "Not ruled out: "))
        say(&a->out, a->verdict == KSYNC_VERDICT_UNKNOWN ? ".\n" : " (%s).\n", explain(a->reason));
}

static int look_for_faults(invocation *call, bool all) {
    const char *kinds[KIND_COUNT];
    for (ksync_fault kind = 0; kind < KIND_COUNT; kind++)
        kinds[kind] = ksync_fault_name(kind);
    ksync_error *error = NULL;
    answer a = {0};
    size_t drawn_kind = 0;
    uint32_t bad_states = 0;
    if (all)
        suggest_timeout(call, DEFAULT_SECONDS);
    if (!choice_option(call, OPTION_FAULT, kinds, all ? KIND_COUNT : SAFETY_KIND_COUNT,
                       &drawn_kind) ||
        !read_models(call, 0, call->operand_count))
        return call->failure;
    begin_search(call);
    if (!begin_answer(call,
                      (all ? ksync_verify : ksync_check_safety)(call->system, limits_now(call),
                                                                &call->result, &error),
                      &error, &a))
        return call->failure;
    (void)ksync_system_bad_state_count(call->system, &bad_states);
    ksync_fault count = !all ? SAFETY_KIND_COUNT : bad_states ? KIND_COUNT : KSYNC_FAULT_BAD_STATE;
    say_verdict(&a, count);
    if (call->wants_json) {
        store_faults(&a.out);
        store_kinds(&a.out, count);
    } else {
        list_faults(&a.out);
        if (all)
            suggest_finals(&a.out);
    }
    report_result_notes(&a);
    if (!all)
        report_note(
            &a.out,
            "'safety' does not look for stuck processes or unread messages; 'ksync verify' does");
    fault f = {0};
    if (call->option[OPTION_FAULT])
        a.witness = NULL;
    for (uint32_t i = 0; !a.witness && get_fault(call, i, &f); i++)
        a.witness = (size_t)f.kind == drawn_kind ? f.witness : NULL;
    return end_answer(&a);
}

int run_verify(invocation *call) {
    return look_for_faults(call, true);
}

int run_safety(invocation *call) {
    return look_for_faults(call, false);
}
