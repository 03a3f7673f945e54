#include "actors/behaviour.h"

#include "engines/features.h"
#include "support/nearest.h"
#include "support/options.h"

static bool excuse(ks_behaviour *b, const ksync_options *options) {
    const ks_intern *names = &b->model->actors.names;
    if (!KS_FILL(b->budget, &b->is_excused, ks_actor_count(b->model), options->allows_unread))
        return false;
    for (const ks_excused *excused = options->excused; excused; excused = excused->next) {
        ks_slice name = ks_slice_of(excused->name);
        uint32_t actor = ksync__intern_find(names, name);
        ks_nearest nearest;
        if (actor == KSYNC_NONE) {
            ksync__describe(b->error, "there is no actor '%s' whose mail could stay unread%s",
                            excused->name, ksync__advise(&nearest, name, names));
            return ks_give_up(b->budget, KSYNC_ERROR_INVALID_ARGUMENT);
        }
        b->is_excused.at[actor] = true;
    }
    return true;
}

bool ksync__behaviour_start(ks_behaviour *behaviour) {
    const ksync_options *options = behaviour->budget->options;
    const ksync_model *model = behaviour->model;
    behaviour->network = model->network | options->network;
    behaviour->post.has_mailboxes = options->queues == KSYNC_QUEUES_MAILBOXES;
    behaviour->letter_keys.width = behaviour->stimuli.width = 2;
    behaviour->features = KS_PROPERTIES |
                          (options->fairness == KSYNC_FAIRNESS_WEAK ? KS_WEAK_FAIRNESS : 0) |
                          (options->queue_limit ? KS_QUEUE_LIMIT : 0);
    behaviour->deepest_letter = KSYNC_NONE;
    for (uint32_t i = 0; i < ks_party_count(model); i++) {
        const ks_party *party = ks_party_at(model, i);
        if (ksync__state_number(behaviour, i, ks_intern_slice(&model->values, party->first_state),
                                party->waits_at_first) == KSYNC_NONE)
            return false;
        behaviour->states.at[i].depth = 0;
    }
    behaviour->phases.budget = behaviour->budget;
    return KS_FILL(behaviour->budget, &behaviour->phases.editions, ks_actor_count(model), 0) &&
           excuse(behaviour, options);
}

uint32_t ksync__state_number(ks_behaviour *behaviour, uint32_t party, ks_slice bytes, bool waits) {
    ks_budget *budget = behaviour->budget;
    ks_bytes *key = &behaviour->key;
    key->count = 0;
    if (!KS_APPEND(budget, key, bytes.at, bytes.size) ||
        !KS_APPEND(budget, key, &party, KS_STATE_SUFFIX - 1) || !KS_PUSH(budget, key, waits) ||
        !KS_RESERVE(budget, &behaviour->states, behaviour->states.count + 1))
        return KSYNC_NONE;
    uint32_t state = ksync__intern_add(budget, &behaviour->state_keys, KS_SLICE_OF_VECTOR(key));
    if (state == behaviour->states.count) {
        behaviour->states.at[behaviour->states.count++] =
            (ks_party_state){party, KSYNC_NONE, KSYNC_NONE, waits};
        behaviour->held += bytes.size;
    }
    return state;
}

uint32_t ksync__letter_number(ks_behaviour *behaviour, ks_posted_letter letter) {
    ks_postal_rules *post = &behaviour->post;
    uint64_t key[] = {ks_pair(letter.sender, letter.receiver),
                      ks_pair(letter.message, letter.is_unordered + letter.is_duplicating)};
    if (!KS_RESERVE(behaviour->budget, &post->letters, post->letters.count + 1))
        return KSYNC_NONE;
    uint32_t number = ksync__table_add(behaviour->budget, &behaviour->letter_keys, key);
    if (number == post->letters.count)
        post->letters.at[post->letters.count++] = letter;
    return number;
}

static uint32_t depth_of_letter(const ks_behaviour *b, uint32_t letter) {
    return letter == KSYNC_NONE ? 0 : b->value_depths.at[ks_letter_at(b, letter)->message];
}

void ksync__meet(ks_behaviour *behaviour, uint32_t effect, uint32_t taken) {
    ks_effect *met = &behaviour->effects.at[effect];
    ks_party_state *states = behaviour->states.at;
    ks_party_state *from = &states[met->source];
    ks_party_state *to = &states[met->state];
    if (met->is_met)
        return;
    met->is_met = true;
    met->taken = taken;
    from->is_near_stop |= met->stops;
    to->is_near_stop |= met->stops;
    behaviour->features |= ks_span_size(met->watches) ? KS_WATCHES : 0;
    KS_EACH (post, met->posts)
        if (depth_of_letter(behaviour, behaviour->posts.at[post].letter) >
            depth_of_letter(behaviour, behaviour->deepest_letter))
            behaviour->deepest_letter = behaviour->posts.at[post].letter;
    if (from->depth + 1 < to->depth) {
        to->depth = from->depth + 1;
        to->came_from = met->source;
        if (to->depth > states[behaviour->deepest_state].depth)
            behaviour->deepest_state = met->state;
    }
}

bool ksync__graph_of_met_moves(const ks_behaviour *behaviour, ks_graph *graph) {
    ks_budget *budget = behaviour->budget;
    ks_arcs moves = {0};
    bool ok = true;
    for (const ks_effect *effect = behaviour->effects.at;
         ok && effect < KS_END(&behaviour->effects); effect++)
        ok = !effect->is_met || ks_add_arc(budget, &moves, effect->source, effect->state);
    ok = ok && ksync__graph_build(budget, graph, (uint32_t)behaviour->states.count, &moves);
    KS_FREE(&moves);
    return ok;
}

bool ksync__refuse_at(ks_behaviour *behaviour, ksync_status status, ks_place place) {
    if (place.line)
        ksync__place_error(behaviour->error,
                           place.file == KSYNC_NONE ? NULL : ks_name(&behaviour->files, place.file),
                           place.line, 0);
    return ks_give_up(behaviour->budget, status);
}
