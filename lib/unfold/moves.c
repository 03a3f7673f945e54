#include "unfold/moves.h"

#include <stdlib.h>

#include "model/copy.h"
#include "support/nearest.h"
#include "support/utf8.h"

static void digest(ksync_moves *moves, ks_slice a, ks_slice b, ks_slice c) {
    if (!moves->is_compared)
        return;
    uint64_t parts[] = {ksync__hash(a.at, a.size), ksync__hash(b.at, b.size),
                        c.size ? ksync__hash(c.at, c.size) : 0};
    moves->digest += ksync__hash(parts, sizeof parts);
}

/* A failure sticks, so a callback need not look at each status. */
static ksync_status conclude(ksync_moves *moves, bool done) {
    ksync_status status = ks_outcome(moves->unfolding->budget, done);
    if (!done)
        ksync__budget_stop(moves->unfolding->budget, status);
    return status;
}

static ksync_status misuse(ksync_moves *moves, const char *what) {
    ksync__describe(moves->unfolding->error, "process '%s': %s",
                    ks_name_of(moves->unfolding, moves->machine), what);
    return conclude(
        moves, ksync__blame_line(moves->unfolding, KSYNC_ERROR_INVALID_ARGUMENT, &moves->move));
}

static uint32_t keep(ksync_moves *moves, ks_intern *table, const char *string) {
    return ksync__intern_printable(moves->unfolding->budget, table, string);
}

static bool is_receiving(const ksync_moves *moves) {
    return moves->move.action == KSYNC_ACTION_RECEIVE;
}

static bool add(ksync_moves *moves, ks_transition move, const void *next, uint64_t size) {
    ks_unfolded *machine = moves->machine;
    ks_unfolded_state source = machine->states.at[move.source];
    ks_unfolded_state target = {is_receiving(moves) ? 0 : source.traits & KS_SURE,
                                (uint32_t)machine->transitions.count, source.depth + 1};
    machine->states.at[move.source].traits |=
        is_receiving(moves) ? KS_HAS_RECEIVE : KS_HAS_OWN_MOVE;
    move.target = ksync__find_state(moves->unfolding, machine,
                                    (ks_slice){size ? next : "", (size_t)size}, target);
    return move.target != KSYNC_NONE &&
           KS_PUSH(moves->unfolding->budget, &machine->transitions, move) &&
           ks_tick(moves->unfolding->budget, machine->transitions.count) &&
           ++moves->unfolding->work;
}

static bool give_cause(ksync_moves *moves, uint32_t trait, const char *cause) {
    ks_unfolded *machine = moves->machine;
    uint32_t *traits = &machine->states.at[moves->move.source].traits;
    if (*traits & (KS_FAILED | KS_MISTAKEN))
        return true;
    uint32_t remark = keep(moves, &moves->unfolding->remarks, cause);
    *traits |= trait;
    return remark != KSYNC_NONE &&
           KS_PUSH(moves->unfolding->budget, &machine->causes, ks_pair(moves->move.source, remark));
}

/* A silent loop stands in for the send, to keep its line for the error. */
static bool send_astray(ksync_moves *moves, const char *receiver) {
    ks_unfolding *unfolding = moves->unfolding;
    ks_text cause = {0};
    ks_nearest nearest;
    ksync__text_format(
        &cause, "it sends to '%s', which is no process%s", receiver,
        ksync__advise(&nearest, ks_slice_of(receiver), &unfolding->builder->draft.process_names));
    ks_transition mark = moves->move;
    mark.target = mark.source;
    unfolding->has_mistakes = true;
    moves->machine->states.at[mark.source].traits |= KS_HAS_OWN_MOVE;
    const char *text = ksync__text_string(&cause);
    bool ok = !cause.failed && give_cause(moves, KS_MISTAKEN, text) &&
              KS_PUSH(unfolding->budget, &moves->machine->transitions, mark);
    ksync__text_release(&cause);
    return ok;
}

ksync_status ksync_moves_send(ksync_moves *moves, const char *receiver, const char *message,
                              const void *next, uint64_t size) {
    KS_REQUIRE(moves);
    if (!receiver || !message || (!next && size) || is_receiving(moves))
        return misuse(
            moves,
            "a send needs a receiver, a message and a state, and comes from the step callback");
    ks_unfolding *unfolding = moves->unfolding;
    digest(moves, ks_slice_of(receiver), ks_slice_of(message), (ks_slice){next, (size_t)size});
    if (moves->is_trial)
        return KSYNC_OK;
    if (!ksync__is_name(message))
        return misuse(moves,
                      "the name of a message must be non-empty UTF-8 without control characters");
    ks_transition move = moves->move;
    move.action = KSYNC_ACTION_SEND;
    move.peer = ksync__intern_find(&unfolding->builder->draft.process_names, ks_slice_of(receiver));
    if (move.peer == KSYNC_NONE)
        return conclude(moves, send_astray(moves, receiver));
    move.message = ksync__intern_add(unfolding->budget, &unfolding->messages, ks_slice_of(message));
    return conclude(moves, move.message != KSYNC_NONE && add(moves, move, next, size) &&
                               ksync__note_letter(unfolding, moves->machine->program->process,
                                                  &move) != KSYNC_NONE);
}

ksync_status ksync_moves_go(ksync_moves *moves, const char *action, const void *next,
                            uint64_t size) {
    KS_REQUIRE(moves);
    if (!next && size)
        return misuse(moves, "a move needs a state");
    digest(moves, ks_slice_of(""), ks_slice_of(action ? action : ""),
           (ks_slice){next, (size_t)size});
    ks_transition move = moves->move;
    return conclude(moves,
                    moves->is_trial ||
                        ((!action || is_receiving(moves) ||
                          (move.remark = 1 + keep(moves, &moves->unfolding->remarks, action))) &&
                         add(moves, move, next, size)));
}

ksync_status ksync_moves_mark(ksync_moves *moves, uint32_t traits) {
    KS_REQUIRE(moves);
    if (traits >= 2 * KSYNC_TRAIT_AWAITS || is_receiving(moves))
        return misuse(moves,
                      "a state is marked by the step callback, with the bits of ksync_trait_value");
    moves->digest += traits;
    moves->machine->states.at[moves->move.source].traits |= moves->is_trial ? 0 : traits;
    return KSYNC_OK;
}

ksync_status ksync_moves_error(ksync_moves *moves, const char *cause) {
    KS_REQUIRE(moves);
    if (!cause || is_receiving(moves))
        return misuse(moves, "an error has a cause, and comes from the step callback");
    moves->digest++;
    return conclude(moves, moves->is_trial || give_cause(moves, KS_FAILED, cause));
}

ksync_status ksync_moves_source(ksync_moves *moves, const char *file, uint32_t line) {
    KS_REQUIRE(moves);
    moves->move.line = line;
    moves->move.import = file ? 1 + keep(moves, &moves->unfolding->files, file) : 0;
    return conclude(moves, !file || moves->move.import);
}

ksync_status ksync_moves_poll(ksync_moves *moves, uint64_t memory) {
    KS_REQUIRE(moves);
    return conclude(moves, ksync__budget_poll_holding(moves->unfolding->budget, memory));
}

ksync_status ksync_system_with_warning(const ksync_system *system, const char *file, uint32_t line,
                                       const char *message, ksync_system **copy) {
    KS_GIVE(copy, NULL);
    KS_REQUIRE(system && message && copy);
    ksync_system *made = calloc(1, sizeof *made);
    ks_place place = {KSYNC_NONE, line};
    bool ok = made && ksync__system_copy(made, system);
    if (ok && file) {
        place.file = ksync__intern_printable(NULL, &made->files, file);
        ok = place.file != KSYNC_NONE;
    }
    ok = ok && ksync__warn(&made->warnings, place, "%s", message);
    if (ok)
        *copy = made;
    else
        ksync_system_free(made);
    return ks_outcome(NULL, ok);
}
