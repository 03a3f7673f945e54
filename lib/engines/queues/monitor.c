#include "engines/queues/monitor.h"

enum {
    BYTE_BITS = 8,
    SCRATCH_SETS = 3
};

static uint64_t *set_at(const ks_monitor *m, size_t index) {
    return m->sets.at + index * m->words;
}
static uint64_t *heard(const ks_monitor *m, uint32_t message) {
    return set_at(m, 2 * (size_t)message);
}
static uint64_t *crossed(const ks_monitor *m, uint32_t message) {
    return heard(m, message) + m->words;
}
static uint64_t *from(const ks_monitor *m, uint32_t class) {
    return set_at(m, 2 * ((size_t)m->pending + class));
}
static uint64_t *to(const ks_monitor *m, uint32_t class) {
    return from(m, class) + m->words;
}

static bool has(const uint64_t *set, uint32_t bit) {
    return ks_has(set[bit / KS_MASK_BITS], bit);
}
static void put(uint64_t *set, uint32_t bit) {
    set[bit / KS_MASK_BITS] |= ks_bit(bit);
}
static void join(const ks_monitor *m, uint64_t *set, const uint64_t *other) {
    for (uint32_t i = 0; i < m->words; i++)
        set[i] |= other[i];
}

static void insert_bit(const ks_monitor *m, uint64_t *set, uint32_t bit) {
    uint32_t word = bit / KS_MASK_BITS;
    for (uint32_t i = m->words - 1; i > word; i--)
        set[i] = set[i] << 1 | set[i - 1] >> (KS_MASK_BITS - 1);
    uint64_t below = ks_bit(bit) - 1;
    set[word] = (set[word] & below) | (set[word] & ~below) << 1;
}

static void remove_bit(const ks_monitor *m, uint64_t *set, uint32_t bit) {
    uint32_t word = bit / KS_MASK_BITS;
    uint64_t below = ks_bit(bit) - 1;
    set[word] = (set[word] & below) | (set[word] >> 1 & ~below);
    for (uint32_t i = word + 1; i < m->words; i++) {
        set[i - 1] |= set[i] << (KS_MASK_BITS - 1);
        set[i] >>= 1;
    }
}

static size_t bytes_in_a_set(const ks_monitor *m, uint32_t pending) {
    return ((size_t)m->processes + pending + BYTE_BITS - 1) / BYTE_BITS;
}

/* A send's message gets its bit, its two sets and its class, all empty. */
static bool load(ks_budget *budget, ks_monitor *m, ks_slice before, uint32_t pending,
                 ks_effect effect) {
    bool sends = effect.action == KSYNC_ACTION_SEND;
    size_t size = bytes_in_a_set(m, pending);
    size_t count = before.size / size;
    m->pending = pending + sends;
    m->classes = (uint32_t)(count / 2) - pending + sends;
    m->words = ks_words_for((size_t)m->processes + m->pending);
    if (!KS_FILL(budget, &m->sets, (count + 4) * m->words, 0) ||
        !KS_FILL(budget, &m->scratch, (size_t)SCRATCH_SETS * m->words, 0) ||
        !KS_RESERVE(budget, &m->component, m->classes) ||
        !KS_RESERVE(budget, &m->order, m->classes) ||
        !KS_FILL(budget, &m->class_after, m->classes, KS_NONE_BYTE))
        return false;
    const uint8_t *at = (const uint8_t *)before.at;
    for (size_t i = 0; i < count; i++) {
        uint64_t *set = set_at(m, sends && i / 2 >= effect.place ? i + 2 : i);
        for (size_t byte = 0; byte < size; byte++)
            set[byte / sizeof *set] |= (uint64_t)*at++ << byte % sizeof *set * BYTE_BITS;
        if (sends)
            insert_bit(m, set, m->processes + effect.place);
    }
    return true;
}

static void send(ks_monitor *m, uint32_t process, uint32_t place) {
    uint32_t sent = m->processes + place;
    uint32_t own = m->classes - 1;
    for (uint32_t class = 0; class < own; ++class) {
        if (has(to(m, class), process)) {
            put(to(m, class), sent);
            join(m, from(m, own), from(m, class));
        }
    }
    put(from(m, own), sent);
    put(to(m, own), sent);
    put(to(m, own), process);
    for (uint32_t message = 0; message < m->pending; message++) {
        if (has(heard(m, message), process) || has(crossed(m, message), process)) {
            put(crossed(m, message), sent);
            put(crossed(m, message), process);
        }
    }
}

/* All that reached the process now reaches the message, and all that the message reaches. */
static void receive(ks_monitor *m, uint32_t process, uint32_t place) {
    uint32_t received = m->processes + place;
    uint64_t *earlier = m->scratch.at; /* the pending messages that reach the process or it */
    uint64_t *later = earlier + m->words;
    uint64_t *heard_later = later + m->words;
    for (uint32_t class = 0; class < m->classes; ++class) {
        bool leads_in = has(to(m, class), process) || has(to(m, class), received);
        bool leads_out = has(from(m, class), received);
        if (leads_in)
            join(m, earlier, from(m, class));
        if (leads_out)
            join(m, later, to(m, class));
        if (leads_in && leads_out)
            m->component.at[m->component.count++] = class;
    }
    put(later, process);
    join(m, heard_later, heard(m, place));
    put(heard_later, process);
    m->has_rs_cycle = has(crossed(m, place), process);
    for (uint32_t class = 0; class < m->classes; ++class) {
        if (has(to(m, class), process) || has(to(m, class), received))
            join(m, to(m, class), later);
        if (has(from(m, class), received))
            join(m, from(m, class), earlier);
    }
    for (uint32_t message = 0; message < m->pending; message++) {
        if (!has(earlier, m->processes + message))
            continue;
        if (has(crossed(m, message), process) || has(crossed(m, message), received))
            join(m, crossed(m, message), later);
        join(m, crossed(m, message), crossed(m, place));
        join(m, heard(m, message), heard_later);
    }
    if (m->component.count < 2)
        m->component.count = 0;
}

static int compare_classes(const ks_monitor *m, uint32_t a, uint32_t b) {
    const uint64_t *left = from(m, a);
    const uint64_t *right = from(m, b);
    for (uint32_t i = 0; i < 2 * m->words; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

/* By insertion, since a step leaves most classes in order. Forgotten ones are left out. */
static void sort_classes(ks_monitor *m) {
    m->order.count = 0;
    for (uint32_t class = 0; class < m->classes; ++class) {
        uint64_t any = 0;
        for (uint32_t i = 0; i < m->words; i++)
            any |= from(m, class)[i];
        if (!any)
            continue;
        size_t place = m->order.count++;
        for (; place && compare_classes(m, m->order.at[place - 1], class) > 0; place--)
            m->order.at[place] = m->order.at[place - 1];
        m->order.at[place] = class;
    }
}

static void store_two(const ks_monitor *m, const uint64_t *set, size_t size, ks_bytes *after) {
    for (int i = 0; i < 2; i++, set += m->words)
        for (size_t byte = 0; byte < size; byte++)
            after->at[after->count++] =
                (uint8_t)(set[byte / sizeof *set] >> byte % sizeof *set * BYTE_BITS);
}

static bool store(ks_budget *budget, ks_monitor *m, ks_span forgotten, ks_bytes *after) {
    size_t count = 2 * ((size_t)m->pending + m->classes);
    size_t size = bytes_in_a_set(m, m->pending - ks_span_size(forgotten));
    if (!KS_RESERVE(budget, after, after->count + count * size + 1))
        return false;
    KS_EACH (message, forgotten)
        for (size_t i = 0; i < count; i++)
            remove_bit(m, set_at(m, i), m->processes + forgotten.first);
    for (uint32_t message = 0; message < m->pending; message++)
        if (message < forgotten.first || message >= forgotten.end)
            store_two(m, heard(m, message), size, after);
    sort_classes(m);
    uint32_t kept = 0;
    for (size_t i = 0; i < m->order.count; i++) {
        if (!i || compare_classes(m, m->order.at[i - 1], m->order.at[i]) != 0) {
            store_two(m, from(m, m->order.at[i]), size, after);
            kept++;
        }
        m->class_after.at[m->order.at[i]] = kept - 1;
    }
    return true;
}

bool ksync__monitor_step(ks_budget *budget, ks_monitor *monitor, ks_slice before, uint32_t pending,
                         ks_effect effect, ks_bytes *after) {
    monitor->component.count = 0;
    monitor->has_rs_cycle = false;
    if (!load(budget, monitor, before, pending, effect))
        return false;
    if (effect.action == KSYNC_ACTION_SEND)
        send(monitor, effect.process, effect.place);
    else if (effect.action == KSYNC_ACTION_RECEIVE)
        receive(monitor, effect.process, effect.place);
    return store(budget, monitor, effect.forgotten, after);
}
