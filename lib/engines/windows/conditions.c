#include "engines/windows/conditions.h"

enum {
    EFFORT_PER_PLACE = 4
};

/* Up to the length of the first word, `vertex` counts its symbols. Past that it names a word. */
typedef struct {
    uint32_t channel, vertex, state;
} place;

static bool visit(const ks_match *m, place at) {
    uint64_t key[] = {ks_pair(at.channel, at.vertex), at.state};
    return ksync__table_add(m->abstraction->budget, m->visited, key) != KSYNC_NONE;
}

/* A mailbox also holds messages of other channels, which pass unseen. */
static bool read_symbol(const ks_match *m, place at, uint32_t symbol, uint32_t vertex) {
    const ks_question *question = m->question;
    const ks_wired_label *label =
        &question->wiring->labels
             .at[question->network->labels.at[ks_label_of_symbol(symbol)].wired];
    if (label->channel != at.channel)
        return visit(m, (place){at.channel, vertex, at.state});
    return m->condition->symbols.at[at.state] != label->channel_message ||
           visit(m, (place){at.channel, vertex, at.state + 1});
}

static bool read_on(const ks_match *m, place at, bool *is_end) {
    const ks_shapes *shapes = &m->abstraction->shapes;
    uint32_t slot = m->question->network->queue_of_channel.at[at.channel];
    ks_abstract_queue queue =
        slot == KSYNC_NONE ? (ks_abstract_queue){0} : ks_queue_in(m->abstraction, m->node, slot);
    ks_shape shape = shapes->shapes.at[queue.shape];
    ks_word first = ks_word_of(shapes, shape.first);
    uint32_t word = at.vertex > first.length ? at.vertex - first.length - 1 : shape.first;
    uint32_t before = at.vertex > first.length ? ks_last_symbol(shapes, word)
                      : at.vertex              ? first.symbols[at.vertex - 1]
                                               : 0;
    *is_end = shape.last == KSYNC_NONE ? at.vertex == first.length
                                       : at.vertex > first.length && word == shape.last;
    if (ks_is_repeat(before) && !read_symbol(m, at, before, at.vertex))
        return false;
    if (at.vertex < first.length)
        return read_symbol(m, at, first.symbols[at.vertex], at.vertex + 1);
    ks_windows windows = ks_windows_of(shapes, queue.windows);
    for (size_t w = ks_first_window(windows, word);
         w < windows.count && ks_high(windows.at[w]) == word; w++)
        if (!read_symbol(m, at, ks_last_symbol(shapes, ks_low(windows.at[w])),
                         first.length + 1 + ks_low(windows.at[w])))
            return false;
    return true;
}

bool ksync__may_match(const ks_match *match, bool *fits) {
    const ks_graph *silent = &match->condition->silent;
    ksync__table_clear(match->abstraction->budget, match->visited);
    bool ok = visit(match, (place){0});
    for (uint32_t i = 0; ok && !*fits && i < match->visited->count; i++) {
        const uint64_t *key = ks_table_key(match->visited, i);
        place at = {ks_high(key[0]), ks_low(key[0]), (uint32_t)key[1]};
        bool is_end = false;
        ok = read_on(match, at, &is_end) && ks_tick(match->abstraction->budget, i);
        for (uint32_t arc = silent->first.at[at.state]; ok && arc < silent->first.at[at.state + 1];
             arc++)
            ok = visit(match, (place){at.channel, at.vertex, silent->to.at[arc]});
        if (is_end && at.channel + 1 == match->question->network->queue_of_channel.count)
            *fits = at.state == 1;
        else if (ok && is_end && match->condition->symbols.at[at.state] == KS_NEXT_CHANNEL)
            ok = visit(match, (place){at.channel + 1, 0, at.state + 1});
    }
    match->abstraction->effort += (uint64_t)EFFORT_PER_PLACE * match->visited->count;
    return ok;
}
