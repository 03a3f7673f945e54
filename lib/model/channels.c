#include "model/channels.h"

#include "support/table.h"

/* Of readers and writers, which a small file can make very many of. */
enum {
    MOST_PAIRS = 1 << 24
};

typedef struct {
    ksync_error **error;
    ksync_status status;
    ks_budget *budget;
    ksync_system *draft;
    const ks_channel_uses *uses;
    ks_table channels;     /* their numbers in the file */
    ks_indices channel_of; /* by use */
    ks_indices reader;     /* by channel */
    ks_graph writers;      /* from each channel */
    ks_table kinds;        /* pairs of a channel and a message on it */
    ks_indices kind_of;    /* by use */
    ks_bytes qualified;    /* by kind: whether its name needs the channel */
    ks_text text;
} connector;

static uint32_t channel_number(const connector *w, uint32_t channel) {
    return (uint32_t)*ks_table_key(&w->channels, channel);
}

static bool step(connector *w, const ks_channel_use *use, ksync_status status) {
    w->status = status;
    if (status != KSYNC_OK)
        ksync__place_error(w->error, NULL, use->transition.line, use->column);
    return status == KSYNC_OK;
}

/* Gives the text for the cause, or NULL if an earlier obstacle stands. */
static ks_text *new_obstacle(ksync_system *draft, uint32_t line, uint32_t column) {
    if (!ks_has_mailboxes(draft))
        return NULL;
    draft->obstacle.line = line;
    draft->obstacle.column = column;
    return &draft->obstacle.cause;
}

bool ksync__draft_lossy(ksync_system *draft, uint32_t channel, uint32_t line, uint32_t column) {
    ks_text *cause = new_obstacle(draft, line, column);
    if (cause)
        ksync__text_format(cause, "channel %u is lossy, but mailboxes lose nothing", channel);
    return !draft->obstacle.cause.failed && KS_PUSH(draft->budget, &draft->lossy, channel);
}

static bool number_uses(connector *w) {
    for (size_t i = 0; i < w->uses->count; i++) {
        uint64_t key = w->uses->at[i].transition.channel;
        uint32_t channel = ksync__table_add(w->budget, &w->channels, &key);
        if (key >= w->draft->channel_count)
            w->draft->channel_count = (uint32_t)key + 1;
        key = ks_pair(channel, w->uses->at[i].transition.channel_message);
        uint32_t kind = ksync__table_add(w->budget, &w->kinds, &key);
        if (channel == KSYNC_NONE || kind == KSYNC_NONE ||
            !KS_PUSH(w->budget, &w->channel_of, channel) || !KS_PUSH(w->budget, &w->kind_of, kind))
            return false;
    }
    return true;
}

static bool find_readers(connector *w) {
    if (!KS_FILL(w->budget, &w->reader, w->channels.count, KS_NONE_BYTE))
        return false;
    for (size_t i = 0; i < w->uses->count; i++) {
        const ks_channel_use *use = &w->uses->at[i];
        uint32_t *reader = &w->reader.at[w->channel_of.at[i]];
        if (use->transition.action != KSYNC_ACTION_RECEIVE)
            continue;
        if (*reader == KSYNC_NONE)
            *reader = use->process;
        ks_text *cause = *reader == use->process
                             ? NULL
                             : new_obstacle(w->draft, use->transition.line, use->column);
        if (cause)
            ksync__text_format(
                cause, "channel %u has two readers, '%s' and '%s', but a mailbox has one owner",
                use->transition.channel, ks_name(&w->draft->process_names, *reader),
                ks_name(&w->draft->process_names, use->process));
    }
    return !w->draft->obstacle.cause.failed;
}

static bool note_merged_channels(connector *w) {
    ks_words pairs = {0};
    ks_graph read = {0};
    bool ok = true;
    for (uint32_t channel = 0; ok && channel < w->channels.count; channel++)
        ok = KS_PUSH(w->budget, &pairs, ks_pair(w->reader.at[channel], channel_number(w, channel)));
    ok = ok && ksync__graph_of_pairs(w->budget, &read, ks_process_count(w->draft), &pairs);
    for (uint32_t process = 0; ok && process < read.size; process++) {
        ks_span own = ks_arcs_of(&read, process);
        if (ks_span_size(own) < 2)
            continue;
        ks_text_clear(&w->text);
        ksync__text_format(&w->text, "%s reads channels",
                           ks_name(&w->draft->process_names, process));
        KS_EACH (i, own)
            ksync__text_format(&w->text, "%s %u",
                               i == own.first    ? ""
                               : i + 1 < own.end ? ","
                                                 : " and",
                               read.to.at[i]);
        ksync__text_add(&w->text, "; they were merged into one mailbox");
        ok = ksync__text_intern(&w->text, &w->draft->notes) != KSYNC_NONE;
    }
    KS_FREE(&pairs);
    ksync__graph_release(&read);
    return ok;
}

static bool add_sink(connector *w, const ks_channel_use *use, uint32_t *reader) {
    ksync_system *draft = w->draft;
    ks_text_clear(&w->text);
    ksync__text_format(&w->text, "channel%u", use->transition.channel);
    while (!w->text.failed &&
           ksync__intern_find(&draft->process_names, ks_text_slice(&w->text)) != KSYNC_NONE)
        ksync__text_add_char(&w->text, '_');
    *reader = ks_process_count(draft);
    uint32_t state = 0;
    if (w->text.failed ||
        !step(w, use, ksync__draft_process(draft, ks_text_slice(&w->text), KS_NOWHERE, w->error)) ||
        ksync__draft_state(draft, *reader, ks_slice_of("0"), &state, NULL) != KSYNC_OK)
        return false;
    draft->added_count++;
    return ksync__note(
        &draft->notes,
        "nobody reads channel %u; it goes to the added process %s, which has no moves",
        use->transition.channel, ks_name(&draft->process_names, *reader));
}

static bool add_sinks(connector *w) {
    for (size_t i = 0; i < w->uses->count; i++) {
        uint32_t *reader = &w->reader.at[w->channel_of.at[i]];
        if (*reader == KSYNC_NONE && !add_sink(w, &w->uses->at[i], reader))
            return false;
    }
    return true;
}

/* A channel that nobody writes gets its reader as writer, so that its receives still stand. */
static bool find_writers(connector *w) {
    ks_words pairs = {0};
    ks_indices last = {0};
    bool ok = KS_FILL(w->budget, &last, w->channels.count, KS_NONE_BYTE);
    for (size_t i = 0; ok && i < w->uses->count; i++) {
        const ks_channel_use *use = &w->uses->at[i];
        uint32_t channel = w->channel_of.at[i];
        if (use->transition.action != KSYNC_ACTION_SEND || last.at[channel] == use->process)
            continue;
        last.at[channel] = use->process;
        ok = KS_PUSH(w->budget, &pairs, ks_pair(channel, use->process));
    }
    for (uint32_t channel = 0; ok && channel < w->channels.count; channel++)
        ok = last.at[channel] != KSYNC_NONE ||
             KS_PUSH(w->budget, &pairs, ks_pair(channel, w->reader.at[channel]));
    ok = ok && ksync__graph_of_pairs(w->budget, &w->writers, w->channels.count, &pairs);
    KS_FREE(&pairs);
    KS_FREE(&last);
    return ok;
}

/* Two kinds clash when they would be the same message from the same sender in the same mailbox. */
static bool find_clashes(connector *w) {
    ks_table letters = {.width = 2};
    ks_indices first_kind = {0};
    bool ok = KS_FILL(w->budget, &w->qualified, w->kinds.count, 0);
    for (uint32_t kind = 0; ok && kind < w->kinds.count; kind++) {
        uint64_t pair = *ks_table_key(&w->kinds, kind);
        uint32_t channel = ks_high(pair);
        for (uint32_t i = w->writers.first.at[channel]; ok && i < w->writers.first.at[channel + 1];
             i++) {
            uint64_t key[] = {ks_pair(w->writers.to.at[i], w->reader.at[channel]), ks_low(pair)};
            uint32_t letter = ksync__table_add(w->budget, &letters, key);
            if (letter < first_kind.count)
                w->qualified.at[kind] = w->qualified.at[first_kind.at[letter]] = true;
            else
                ok = letter != KSYNC_NONE && KS_PUSH(w->budget, &first_kind, kind);
        }
    }
    ksync__table_release(&letters);
    KS_FREE(&first_kind);
    return ok;
}

/* Channels with many writers multiply the work, so it is bounded before it is done. */
static bool check_size(connector *w) {
    size_t pairs = 0;
    for (size_t i = 0; i < w->uses->count; i++) {
        pairs += ks_out_degree(&w->writers, w->channel_of.at[i]);
        if (pairs > MOST_PAIRS)
            return step(w, &w->uses->at[i],
                        KS_FAIL(w->error, KSYNC_ERROR_TOO_LARGE,
                                "too many transitions, counted once for each writer of their "
                                "channel: the limit is %d",
                                MOST_PAIRS));
    }
    return true;
}

static bool add_with_peer(connector *w, const ks_channel_use *use, uint32_t peer) {
    ks_transition transition = use->transition;
    transition.peer = peer;
    return !w->text.failed && step(w, use,
                                   ksync__draft_transition(w->draft, use->process, transition,
                                                           ks_text_slice(&w->text), w->error));
}

static bool add_transitions(connector *w) {
    bool ok = true;
    for (size_t i = 0; ok && i < w->uses->count; i++) {
        const ks_channel_use *use = &w->uses->at[i];
        uint32_t channel = w->channel_of.at[i];
        ks_text_clear(&w->text);
        ksync__text_add_slice(
            &w->text, ks_intern_slice(&w->draft->messages, use->transition.channel_message));
        if (w->qualified.at[w->kind_of.at[i]])
            ksync__text_format(&w->text, "@%u", use->transition.channel);
        if (use->transition.action == KSYNC_ACTION_SEND) {
            ok = add_with_peer(w, use, w->reader.at[channel]);
            continue;
        }
        KS_EACH (j, ks_arcs_of(&w->writers, channel))
            ok = ok && add_with_peer(w, use, w->writers.to.at[j]);
    }
    return ok;
}

ksync_status ksync__connect_channels(ksync_system *draft, const ks_channel_uses *uses,
                                     ksync_error **error) {
    ks_budget scratch = ks_scope_of(draft->budget);
    connector w = {error, KSYNC_OK, &scratch, draft, uses, .channels.width = 1, .kinds.width = 1};
    draft->own_queues = KSYNC_QUEUES_CHANNELS;
    draft->mailbox_notes.first = ks_intern_count(&draft->notes);
    bool ok = number_uses(&w) && find_readers(&w) && add_sinks(&w) &&
              (!ks_has_mailboxes(draft) || note_merged_channels(&w)) && find_writers(&w) &&
              check_size(&w) && find_clashes(&w) && add_transitions(&w);
    draft->mailbox_notes.end = ks_intern_count(&draft->notes);
    ksync__budget_end(&scratch);
    ksync__text_release(&w.text);
    return w.status != KSYNC_OK ? w.status : ks_outcome(draft->budget, ok);
}
