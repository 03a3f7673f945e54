#include "automata/buffers.h"

enum {
    S = KSYNC_ACTION_SEND,
    R = KSYNC_ACTION_RECEIVE
};

void ksync__buffers_load(const ks_roster *roster, const ksync_buffer_state *state,
                         ks_buffer *buffers) {
    uint32_t count = state ? ks_intern_count(&state->processes) : 0;
    uint32_t place[KS_MASK_BITS] = {0};
    memset(buffers, 0, roster->count * sizeof *buffers);
    for (uint32_t p = 0; p < count; p++)
        place[p] = ksync__roster_find(roster, ks_name(&state->processes, p));
    for (uint32_t p = 0; p < count; p++) {
        KS_EACH_BIT (q, state->buffers[p].side[S])
            buffers[place[p]].side[S] |= ks_bit(place[q]);
        KS_EACH_BIT (q, state->buffers[p].side[R])
            buffers[place[p]].side[R] |= ks_bit(place[q]);
    }
}

void ksync__buffers_step(uint32_t count, const ks_buffer *start, ks_buffer *buffers,
                         ks_letter letter) {
    uint32_t p = letter.label.sender;
    uint32_t q = letter.label.receiver;
    ks_buffer of_receiver = buffers[q];
    for (uint32_t r = 0; r < count; r++) {
        ks_mask *side = buffers[r].side;
        if (ks_has(side[R], q) || (letter.matched ? ks_has(start[r].side[R], p) : r == q))
            side[S] |= ks_bit(p);
        if (!letter.matched || !ks_has(side[S], p))
            continue;
        side[S] |= of_receiver.side[S];
        side[R] |= ks_bit(q) | of_receiver.side[R];
    }
}

bool ksync__buffers_good(uint32_t count, const ks_buffer *buffers) {
    for (uint32_t p = 0; p < count; p++)
        if (ks_has(buffers[p].side[R], p))
            return false;
    return true;
}

bool ksync__buffers_meet(uint32_t count, const ks_buffer *buffers, const ks_buffer *goal) {
    return goal ? memcmp(buffers, goal, count * sizeof *goal) == 0
                : ksync__buffers_good(count, buffers);
}

bool ksync__buffers_within(uint32_t count, const ks_buffer *buffers, const ks_buffer *goal) {
    if (!goal)
        return ksync__buffers_good(count, buffers);
    for (uint32_t p = 0; p < count; p++)
        if ((buffers[p].side[S] & ~goal[p].side[S]) || (buffers[p].side[R] & ~goal[p].side[R]))
            return false;
    return true;
}

void ksync__buffers_write(const ks_roster *roster, const ks_buffer *buffers, ks_text *text) {
    const char *space = "";
    for (uint32_t p = 0; p < roster->count; p++) {
        for (int side = S; side <= R; side++) {
            if (!buffers[p].side[side])
                continue;
            ksync__text_format(text, "%s%c[%s]=", space, side == S ? 'S' : 'R', roster->names[p]);
            ksync__roster_write(roster, buffers[p].side[side], text);
            space = " ";
        }
    }
    if (!*space)
        ksync__text_add(text, "{}");
}
