/* Words and traces: items such as p->q!?m, separated by white space. Names may be quoted. */
#include "chart/exchange.h"
#include "chart/msc.h"
#include "read/decode.h"
#include "semantics/mail.h"
#include "support/table.h"

typedef struct {
    ks_text text;
    const char *next;
    ksync_error **error;
    ksync_status status;
    bool loose; /* comments, and spaces within an item, are allowed */

    /* The item read last. */
    uint32_t number;
    const char *start;
    ks_text names[3];
    ks_spelling spelling;
    bool is_sent, is_received; /* both for a matched message */
} reader;

static bool ends_item(const char *at) {
    return !*at || ksync__space_size(at);
}

static bool reject(reader *r, const char *cause) {
    const char *end = r->next;
    while (!ends_item(end))
        end++;
    ks_slice item = {r->start, (size_t)(end - r->start)};
    r->status = KS_FAIL(r->error, KSYNC_ERROR_INPUT, "item %u, '%.*s': %s", r->number,
                        KS_QUOTE(item), cause);
    ksync__locate(r->error, r->text.bytes.at, r->start);
    return false;
}

static bool check(reader *r, bool allocated) {
    if (!allocated)
        r->status = KSYNC_ERROR_NO_MEMORY;
    return allocated;
}

static bool skip(reader *r, const char *mark) {
    bool found = strncmp(r->next, mark, strlen(mark)) == 0;
    if (found)
        r->next += strlen(mark);
    return found;
}

static bool skip_in_item(reader *r, const char *mark) {
    const char *before = r->next;
    while (r->loose && *r->next != '\n' && ksync__space_size(r->next))
        r->next += ksync__space_size(r->next);
    if (!skip(r, mark)) {
        r->next = before;
        return false;
    }
    while (r->loose && *r->next != '\n' && ksync__space_size(r->next))
        r->next += ksync__space_size(r->next);
    return true;
}

static bool skip_comment(reader *r) {
    if (skip(r, "#") || skip(r, "--") || skip(r, "//")) {
        r->next += strcspn(r->next, "\n");
        return true;
    }
    const char *end = strncmp(r->next, "/*", 2) == 0 ? strstr(r->next + 2, "*/") : NULL;
    if (end)
        r->next = end + 2;
    return end != NULL;
}

static bool read_name(reader *r, ks_text *name, ks_slice *slice, const char *missing) {
    ks_text_clear(name);
    bool quoted = skip(r, "\"");
    while (quoted
               ? !skip(r, "\"")
               : !ends_item(r->next) && !strchr("!?", *r->next) && strncmp(r->next, "->", 2) != 0) {
        if (quoted)
            (void)skip(r, "\\");
        if (!*r->next || *r->next == '\n')
            return reject(r, "a quoted name is never closed");
        if (*r->next == KS_UNPRINTABLE)
            return reject(r, "it holds a control character or an invalid byte");
        ksync__text_add_char(name, *r->next++);
    }
    *slice = ks_text_slice(name);
    return check(r, !name->failed) && (slice->size || reject(r, missing));
}

static bool read_marks(reader *r) {
    bool is_matched = skip_in_item(r, "!?");
    r->is_sent = is_matched || skip_in_item(r, "!");
    r->is_received = is_matched || (!r->is_sent && skip_in_item(r, "?"));
    return r->is_sent || r->is_received ||
           reject(r, "expected '!', '?' or '!?' after the receiver");
}

/* False at the end of the text, and on failure. */
static bool read_item(reader *r) {
    if (r->status != KSYNC_OK)
        return false;
    while (ksync__space_size(r->next) || (r->loose && skip_comment(r)))
        r->next += ksync__space_size(r->next);
    if (!*r->next)
        return false;
    r->start = r->next;
    r->number++;
    return read_name(r, &r->names[0], &r->spelling.sender, "the sender is missing") &&
           (skip_in_item(r, "->") || reject(r, "expected '->' after the sender")) &&
           read_name(r, &r->names[1], &r->spelling.receiver, "the receiver is missing") &&
           read_marks(r) &&
           read_name(r, &r->names[2], &r->spelling.message, "the message is missing") &&
           (ends_item(r->next) || reject(r, "expected white space after the message"));
}

/* A name may start as a comment does, so a text that is all items has no comments. */
static bool is_all_items(reader *r) {
    while (read_item(r)) {
    }
    bool malformed = r->status == KSYNC_ERROR_INPUT;
    r->status = malformed ? KSYNC_OK : r->status;
    r->number = 0;
    r->next = r->text.bytes.at;
    return !malformed;
}

static void open_reader(reader *r, const char *text, uint64_t size, ksync_error **error) {
    *r = (reader){.status = KSYNC_OK};
    r->status = ksync__decode(text, size, &r->text, NULL, error);
    r->next = r->text.bytes.at;
    r->loose = !is_all_items(r);
    r->error = error;
}

static ksync_status close_reader(reader *r) {
    ksync__text_release(&r->text);
    for (size_t i = 0; i < KS_COUNT_OF(r->names); i++)
        ksync__text_release(&r->names[i]);
    return ks_finish(r->error, r->status);
}

ksync_status ksync_exchange_parse(const char *text, uint64_t size, ksync_exchange **word,
                                  ksync_error **error) {
    KS_GIVE(word, NULL);
    KS_REQUIRE(ks_are_given((text || !size) && word, error));
    reader r;
    open_reader(&r, text, size, error);
    if (r.status == KSYNC_OK)
        r.status = ksync_exchange_new(word);
    while (read_item(&r)) {
        if (!r.is_sent)
            (void)reject(&r, "a word has no lone receives: write '!?' for a matched message");
        else
            (void)check(&r, ksync__exchange_add(*word, r.spelling, r.is_received));
    }
    return ksync__exchange_deliver(word, close_reader(&r));
}

typedef struct {
    bool per_pair;
    ks_table ends; /* numbers the queues */
    ks_mail mail;  /* of sends */
} queues;

static uint64_t ends_of(const queues *all, ks_label label) {
    return ks_pair(all->per_pair ? label.sender : 0, label.receiver);
}

static bool run_send(const reader *r, ksync_msc *msc, queues *all) {
    uint32_t send = ks_event_count(msc);
    if (!ksync__msc_send(msc, r->spelling, 0))
        return false;
    uint32_t queue =
        ksync__table_add(NULL, &all->ends, &(uint64_t){ends_of(all, msc->events.at[send].label)});
    return queue != KSYNC_NONE && ksync__enqueue(NULL, &all->mail, queue, send);
}

static void run_receive(reader *r, ksync_msc *msc, queues *all) {
    ks_label wanted;
    (void)ksync__label_find(&msc->names.processes, &msc->names.messages, r->spelling, &wanted);
    uint32_t queue = ksync__table_find(&all->ends, &(uint64_t){ends_of(all, wanted)});
    uint32_t send = ks_first_item(&all->mail, queue);
    if (send != KSYNC_NONE && ks_label_equal(msc->events.at[send].label, wanted)) {
        (void)check(r, ksync__msc_receive(msc, ksync__dequeue(&all->mail, queue)));
        return;
    }
    ks_text cause = {0};
    if (all->per_pair)
        ksync__text_format(&cause, "the queue from %.*s to %.*s ", KS_QUOTE(r->spelling.sender),
                           KS_QUOTE(r->spelling.receiver));
    else
        ksync__text_format(&cause, "the mailbox of %.*s ", KS_QUOTE(r->spelling.receiver));
    if (send == KSYNC_NONE) {
        ksync__text_add(&cause, "is empty");
    } else {
        ks_spelling first = ks_spell(&msc->names, msc->events.at[send].label);
        ksync__text_format(&cause, "starts with %.*s from %.*s, sent by item %u",
                           KS_QUOTE(first.message), KS_QUOTE(first.sender), send + 1);
    }
    ksync__text_add_char(&cause, '\0');
    if (check(r, !cause.failed))
        (void)reject(r, cause.bytes.at);
    ksync__text_release(&cause);
}

ksync_status ksync_msc_parse_trace_on(const char *text, uint64_t size, ksync_queues kind,
                                      ksync_msc **msc, ksync_error **error) {
    KS_GIVE(msc, NULL);
    KS_REQUIRE(ks_are_given((text || !size) && msc, error));
    if (kind < KSYNC_QUEUES_DEFAULT || kind > KSYNC_QUEUES_PAIRS)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "a trace names no channels, so it runs on mailboxes or on pairs");
    reader r;
    queues all = {.per_pair = kind == KSYNC_QUEUES_PAIRS, .ends.width = 1};
    open_reader(&r, text, size, error);
    if (r.status == KSYNC_OK)
        r.status = ksync_msc_new(msc);
    while (*msc && read_item(&r)) {
        if (r.is_sent && r.is_received)
            (void)reject(
                &r, "'!?' belongs in words: a trace has '!' for a send and '?' for its receive");
        else if (r.is_sent)
            (void)check(&r, run_send(&r, *msc, &all));
        else
            run_receive(&r, *msc, &all);
    }
    ksync__table_release(&all.ends);
    ksync__mail_release(&all.mail);
    return ksync__msc_deliver(msc, close_reader(&r));
}

ksync_status ksync_msc_parse_trace(const char *text, uint64_t size, ksync_msc **msc,
                                   ksync_error **error) {
    return ksync_msc_parse_trace_on(text, size, KSYNC_QUEUES_MAILBOXES, msc, error);
}
