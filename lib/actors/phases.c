#include "actors/phases.h"

static uint32_t phase_of(ks_phases *p, uint32_t state, uint32_t past) {
    if (past == KSYNC_NONE)
        return KSYNC_NONE;
    uint32_t known = ks_map_get(&p->numbers, ks_pair(state, past));
    if (known != KSYNC_NONE || !KS_PUSH(p->budget, &p->at, (ks_phase){state, past, KSYNC_NONE}))
        return known;
    return ksync__map_put(p->budget, &p->numbers, ks_pair(state, past), (uint32_t)p->at.count - 1);
}

uint32_t ksync__first_phase(ks_phases *phases, uint32_t actor) {
    ks_slice edition = {(const char *)&phases->editions.at[actor], sizeof(uint32_t)};
    return phase_of(phases, actor, ksync__intern_add(phases->budget, &phases->pasts, edition));
}

static uint32_t past_with(ks_phases *p, uint32_t past, uint32_t letter) {
    ks_indices old = ks_interned_indices(&p->pasts, past);
    uint32_t place = ksync__lower_bound(old.at, 1, (uint32_t)old.count, letter);
    if (!ks_set_has(&p->one_offs, letter) || (place < old.count && old.at[place] == letter))
        return past;
    p->draft.count = 0;
    return KS_APPEND(p->budget, &p->draft, old.at, place) &&
                   KS_PUSH(p->budget, &p->draft, letter) &&
                   KS_APPEND(p->budget, &p->draft, old.at + place, old.count - place)
               ? ksync__intern_add(p->budget, &p->pasts, KS_SLICE_OF_VECTOR(&p->draft))
               : KSYNC_NONE;
}

uint32_t ksync__next_phase(ks_phases *phases, uint32_t phase, uint32_t letter, uint32_t state) {
    ks_phase from = phases->at.at[phase];
    if (state == from.state)
        return phase;
    uint32_t next = phase_of(phases, state, past_with(phases, from.past, letter));
    if (next == KSYNC_NONE || ks_map_get(&phases->is_met, ks_pair(phase, next)) != KSYNC_NONE)
        return next;
    if (!KS_PUSH(phases->budget, &phases->moves, (ks_phase_move){next, from.first_move}))
        return KSYNC_NONE;
    phases->at.at[phase].first_move = (uint32_t)phases->moves.count - 1;
    return ksync__map_put(phases->budget, &phases->is_met, ks_pair(phase, next), next);
}
