/*
 * One channel per queue, one label per state, and one number per message in a queue. Identifiers
 * start with a number of their own, so names need only be hinted at; comments give them in full.
 */

#include "model/resolve.h"
#include "network/capacities.h"
#include "write/losses.h"

enum {
    LARGEST_QUEUE = 32767,
    SPIN_MOST = 255, /* processes, and channels */
    DEFAULT_VECTOR = 1024,
    OVERHEAD = 16 /* in pan's state vector, at most, for each process and each channel */
};

typedef struct {
    ks_writing *out;
    ks_text *text;
    const ksync_system *system;
    const ks_wiring *wiring;
    ks_indices code;   /* by label: its number in its queue, from 1 */
    ks_indices labels; /* by queue: how many it has */
} writer;

static void write_name(writer *w, const char *prefix, uint32_t index, const ks_intern *names) {
    ksync__text_format(w->text, "%s%u_", prefix, index);
    ksync__write_identifier_part(w->text, ks_name(names, index), '_');
}

static void write_queue(writer *w, uint32_t index) {
    ks_wired_queue queue = w->wiring->queues.at[index];
    if (queue.channel != KSYNC_NONE) {
        ksync__text_format(w->text, "channel%u", queue.channel);
        return;
    }
    if (queue.sender != KSYNC_NONE)
        write_name(w, "from", queue.sender, &w->system->process_names);
    write_name(w, queue.sender == KSYNC_NONE ? "mailbox" : "_to", queue.receiver,
               &w->system->process_names);
}

/* Spin takes a label that starts with "end" as a proper place to stop. */
static void write_label(writer *w, const ks_process *process, uint32_t state) {
    write_name(w, ks_rests(process, state) ? "end" : "state", state, &process->states);
}

static void write_comment(writer *w, const char *first, const char *between, const char *second) {
    ksync__text_add(w->text, " /* ");
    ksync__write_in_comment(w->text, first);
    ksync__text_add(w->text, between);
    ksync__write_in_comment(w->text, second);
    ksync__text_add(w->text, " */\n");
}

/* Spin refuses a loop of plain skips, and could merge one with the next step. */
static void write_silent(writer *w, const ks_process *process, uint32_t target, const char *why) {
    ksync__text_add(w->text, "    :: always -> goto ");
    write_label(w, process, target);
    write_comment(w, why, "", "");
}

static void write_option(writer *w, uint32_t index) {
    ks_wired_move move = w->wiring->moves.at[index];
    const ks_transition *transition = ks_wired_transition(w->wiring, index);
    const ks_process *process = &w->system->processes.at[move.process];
    if (move.label == KSYNC_NONE) {
        write_silent(w, process, transition->target, "silent");
        return;
    }
    ks_wired_label label = w->wiring->labels.at[move.label];
    bool sends = transition->action == KSYNC_ACTION_SEND;
    bool has_peer = label.sender != KSYNC_NONE;
    /* A guard that always holds commits the process to the send, whether or not there is room. */
    ks_span all = ks_wired_moves(w->wiring, move.process, transition->source);
    bool picks = sends && ksync__decides(process, transition->source) &&
                 (all.first + 1 < all.end || w->wiring->queues.at[label.queue].lossy);
    ksync__text_add(w->text, picks ? "    :: always -> " : "    :: ");
    write_queue(w, label.queue);
    ksync__text_format(w->text, " %c %u -> goto ", ks_action_mark(transition->action),
                       w->code.at[move.label]);
    write_label(w, process, transition->target);
    write_comment(w, ks_name(&w->system->messages, label.message),
                  !has_peer ? ""
                  : sends   ? " to "
                            : " from ",
                  has_peer ? ks_name(&w->system->process_names, ks_wired_peer(w->wiring, index))
                           : "");
    if (sends && w->wiring->queues.at[label.queue].lossy)
        write_silent(w, process, transition->target, "lost");
}

static void write_state(writer *w, uint32_t index, uint32_t state) {
    const ks_process *process = &w->system->processes.at[index];
    write_label(w, process, state);
    ksync__text_add_char(w->text, ':');
    write_comment(w, ks_name(&process->states, state), "", "");
    ksync__text_add(w->text, ks_is_terminal(process, state) ? "    false;\n" : "    if\n");
    KS_EACH (move, ks_wired_moves(w->wiring, index, state))
        write_option(w, move);
    ksync__text_add(w->text, ks_is_terminal(process, state) ? "" : "    fi;\n");
}

static uint32_t size_of(const writer *w, uint32_t queue) {
    uint32_t promised = w->wiring->queues.at[queue].promised;
    return promised == KSYNC_UNBOUNDED ? w->out->queue_size : promised;
}

/* Spin takes no claim on a rendezvous. */
static void write_claim(writer *w, const char *claim, uint32_t queue) {
    if (!size_of(w, queue))
        return;
    ksync__text_format(w->text, "    %s ", claim);
    write_queue(w, queue);
    ksync__text_add(w->text, ";\n");
}

/*
 * Spin's partial-order reduction needs to be told who has an end of a queue to itself. It would
 * then pass over states that a monitor waits for, so with one it is not told.
 */
static void write_proctype(writer *w, uint32_t index, bool monitored) {
    const ks_process *process = &w->system->processes.at[index];
    write_name(w, "\nactive proctype process", index, &w->system->process_names);
    ksync__text_add(w->text, "() {");
    write_comment(w, ks_name(&w->system->process_names, index), "", "");
    for (uint32_t q = 0; !monitored && q < w->wiring->queues.count; q++) {
        if (w->wiring->queues.at[q].reader == index)
            write_claim(w, "xr", q);
        if (w->wiring->queues.at[q].writer == index)
            write_claim(w, "xs", q);
    }
    write_state(w, index, process->initial);
    for (uint32_t s = 0; s < ks_state_count(process); s++)
        if (s != process->initial)
            write_state(w, index, s);
    ksync__text_add(w->text, "}\n");
}

static ksync_status write_target(writer *w, const ksync_target *target) {
    ks_resolved_target resolved = {0};
    const ks_graph *allowed = &resolved.allowed;
    ksync_status status = ksync__resolve_target(w->system, target, &resolved, w->out->error);
    ksync__text_add(w->text, resolved.impossible ? "    :: false" : "    :: true");
    for (uint32_t p = 0; status == KSYNC_OK && p < allowed->size; p++) {
        KS_EACH (i, ks_arcs_of(allowed, p)) {
            ksync__text_add(w->text, i == allowed->first.at[p] ? " && (" : " || ");
            write_name(w, "process", p, &w->system->process_names);
            ksync__text_add_char(w->text, '@');
            write_label(w, &w->system->processes.at[p], allowed->to.at[i]);
        }
        ksync__text_add(w->text, ks_out_degree(allowed, p) ? ")" : "");
    }
    ksync__text_add(w->text, " -> assert(false)\n");
    ksync__resolved_release(&resolved);
    return status;
}

static bool needs_monitor(writer *w) {
    bool needed = w->out->target != NULL;
    for (size_t i = 0; !w->out->target && i < w->system->bad_states.count; i++) {
        needed |= ks_is_plain(&w->system->bad_states.at[i]);
        if (!ks_is_plain(&w->system->bad_states.at[i]))
            KS_WARN_OF_WRITING(w->out, ks_place_of_bad_state(w->system, i),
                               "the bad state on line %u is left out, as Promela cannot check its "
                               "condition",
                               w->system->bad_states.at[i].line);
    }
    return needed;
}

static ksync_status write_monitor(writer *w) {
    const ksync_target *target = w->out->target;
    ksync__text_add(w->text, "\nactive proctype monitor() {\nend:\n    if\n");
    ksync_status status = target ? write_target(w, target) : KSYNC_OK;
    for (size_t i = 0; !target && status == KSYNC_OK && i < w->system->bad_states.count; i++)
        if (ks_is_plain(&w->system->bad_states.at[i]))
            status = write_target(w, &w->system->bad_states.at[i].target);
    ksync__text_add(w->text, "    fi\n}\n");
    return status;
}

static uint32_t message_size(const writer *w, uint32_t queue) {
    return w->labels.at[queue] <= UINT8_MAX ? 1 : w->labels.at[queue] <= INT16_MAX ? 2 : 4;
}

static void write_channels(writer *w, uint32_t process_count) {
    static const char *const kinds[] = {[KSYNC_QUEUES_MAILBOXES] = "One mailbox per process",
                                        [KSYNC_QUEUES_PAIRS] = "One queue per pair of processes",
                                        [KSYNC_QUEUES_CHANNELS] = "The model's own channels"};
    static const char *const types[] = {[1] = "byte", [2] = "short", [4] = "int"};
    uint32_t vector = OVERHEAD * (2 + process_count);
    for (uint32_t q = 0; q < w->labels.count; q++)
        vector += OVERHEAD + size_of(w, q) * message_size(w, q);
    ksync__text_format(w->text, "/* %s. A send waits while its queue is full. */\n",
                       kinds[w->wiring->kind]);
    if (vector > DEFAULT_VECTOR) {
        ksync__text_format(w->text, "/* Compile pan.c with -DVECTORSZ=%u. */\n", vector);
        KS_WARN_OF_WRITING(w->out, KS_NOWHERE, "compile pan.c with -DVECTORSZ=%u", vector);
    }
    ksync__text_add(w->text, "bool always = true;\n");
    for (uint32_t q = 0; q < w->labels.count; q++) {
        ksync__text_add(w->text, "chan ");
        write_queue(w, q);
        ksync__text_format(w->text, " = [%u] of { %s };\n", size_of(w, q),
                           types[message_size(w, q)]);
    }
}

static ksync_status write_model(writer *w) {
    bool monitored = needs_monitor(w);
    uint32_t processes = ks_process_count(w->system) + monitored;
    if (processes > SPIN_MOST || w->labels.count > SPIN_MOST)
        return KS_FAIL(w->out->error, KSYNC_ERROR_TOO_LARGE,
                       "Spin takes at most %d processes and %d channels, but this needs %u and %zu",
                       SPIN_MOST, SPIN_MOST, processes, w->labels.count);
    for (uint32_t q = 0; q < w->labels.count; q++) {
        if (size_of(w, q) > LARGEST_QUEUE)
            return KS_FAIL(w->out->error, KSYNC_ERROR_TOO_LARGE,
                           "Spin takes queues of at most %d messages, not %u", LARGEST_QUEUE,
                           size_of(w, q));
        if (w->wiring->queues.at[q].promised != w->wiring->queues.at[q].greatest)
            KS_WARN_OF_WRITING(
                w->out, KS_NOWHERE,
                "Spin checks one size at a time, so a capacity with + is written as its least");
    }
    write_channels(w, processes);
    for (uint32_t p = 0; p < ks_process_count(w->system); p++)
        write_proctype(w, p, monitored);
    return monitored ? write_monitor(w) : KSYNC_OK;
}

ksync_status ksync__write_promela(ks_writing *out) {
    ksync_queues queues = out->queues ? out->queues : ks_usual_queues(out->system);
    if (out->queue_size < 1 || out->queue_size > LARGEST_QUEUE)
        return KS_FAIL(out->error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "the size of the queues must be from 1 to %d", LARGEST_QUEUE);
    if (out->target && out->target->condition.bytes.count)
        return KS_FAIL(out->error, KSYNC_ERROR_UNSUPPORTED,
                       "Promela cannot check a condition on the contents of channels");
    ksync_status status = ksync__require_queues(out->system, queues, out->error);
    if (status != KSYNC_OK)
        return status;
    writer w = {out, &out->text, out->system, &out->wiring};
    bool ok = ksync__wire(out->budget, out->system, queues, &out->wiring) &&
              KS_FILL(NULL, &w.labels, out->wiring.queues.count, 0);
    if (ok)
        ksync__compare_with_own_queues(out);
    for (size_t i = 0; ok && i < out->wiring.labels.count; i++)
        ok = KS_PUSH(NULL, &w.code, ++w.labels.at[out->wiring.labels.at[i].queue]);
    if (ks_wrote(out, ok))
        status = ksync__apply_capacities(out->budget, &out->wiring, out->capacities, out->error);
    if (ok && status == KSYNC_OK)
        status = write_model(&w);
    KS_FREE_INDICES(&w.code, &w.labels);
    return status;
}
