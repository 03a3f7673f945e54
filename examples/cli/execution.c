#include "execution.h"

#include <stdio.h>
#include <string.h>

/* Text leaves out the middle of a longer story, and bystanders past so many. */
enum {
    MOST_STEPS_SHOWN = 200,
    MOST_ENDINGS_SHOWN = 12,
    STATE_COLUMN = 44
};

typedef struct {
    bool sends, received;
    const char *from, *to, *message;
    uint32_t marks, channel;
} event;

typedef struct {
    const char *process, *state, *file, *lost;
    uint32_t event, line, channel;
} step;

static bool get_event(const ksync_msc *execution, uint32_t index, event *e) {
    ksync_action action = 0;
    uint32_t partner = 0;
    if (ksync_msc_event(execution, index, &action, &e->from, &e->to, &e->message) != KSYNC_OK)
        return false;
    (void)ksync_msc_partner(execution, index, &partner);
    (void)ksync_msc_marks(execution, index, &e->marks);
    (void)ksync_msc_event_channel(execution, index, &e->channel);
    e->sends = action == KSYNC_ACTION_SEND;
    e->received = partner != KSYNC_NONE;
    return true;
}

static bool get_step(const ksync_msc *execution, uint32_t index, step *s) {
    return ksync_msc_step(execution, index, &s->process, &s->state, &s->event, &s->file,
                          &s->line) == KSYNC_OK &&
           ksync_msc_step_loss(execution, index, &s->lost, &s->channel) == KSYNC_OK;
}

static void print_field(const char *key, const char *name) {
    printf(", \"%s\": ", key);
    print_name(name);
}

static void print_channel(uint32_t channel) {
    if (channel != KSYNC_NONE)
        printf(", \"channel\": %u", channel);
}

static void print_event_fields(const event *e) {
    printf("\"kind\": \"%s\"", e->sends ? "send" : "receive");
    print_field("from", e->from);
    print_field("to", e->to);
    print_field("message", e->message);
    print_channel(e->channel);
    printf("%s%s", e->marks & KSYNC_MARK_OFFENDING ? ", \"offending\": true" : "",
           e->marks & KSYNC_MARK_REPEATABLE ? ", \"repeatable\": true" : "");
}

static void print_events(const void *execution, uint32_t first) {
    event e = {0};
    printf("[");
    for (uint32_t i = first; get_event(execution, i, &e); i++) {
        printf(i > first ? ", {" : "{");
        print_event_fields(&e);
        printf("}");
    }
    printf("]");
}

static void print_steps(const void *execution, uint32_t first) {
    step s = {0};
    event e = {0};
    printf("[");
    for (uint32_t i = first; get_step(execution, i, &s); i++) {
        printf(i > first ? ", {" : "{");
        if (get_event(execution, s.event, &e))
            print_event_fields(&e);
        else
            printf("\"kind\": \"silent\"");
        if (s.lost)
            print_field("lost", s.lost);
        print_channel(s.channel);
        print_field("process", s.process);
        print_field("state", s.state);
        print_field("file", s.file);
        printf(s.line ? ", \"line\": %u}" : ", \"line\": null}", s.line);
    }
    printf("]");
}

/* Gives the number of bytes that it printed. */
static int list_event(const event *e, uint32_t number) {
    int used =
        printf("  %c %3u  %s %s %s ",
               e->marks & KSYNC_MARK_REPEATABLE ? '+'
               : e->marks                       ? '*'
                                                : ' ',
               number, e->sends ? e->from : e->to, e->sends ? "sends" : "receives", e->message);
    used += e->channel == KSYNC_NONE
                ? printf("%s %s", e->sends ? "to" : "from", e->sends ? e->to : e->from)
                : printf("on channel %u", e->channel);
    return used;
}

static void list_step(const ksync_msc *execution, uint32_t index, bool names_file) {
    step s = {0};
    event e = {0};
    (void)get_step(execution, index, &s);
    int used = get_event(execution, s.event, &e) ? list_event(&e, index + 1)
               : s.lost ? printf("    %3u  %s sends %s on channel %u, which loses it", index + 1,
                                 s.process, s.lost, s.channel)
                        : printf("    %3u  %s moves silently", index + 1, s.process);
    printf("%*s  -> %s", used < STATE_COLUMN ? STATE_COLUMN - used : 0, "", s.state);
    if (s.line)
        printf("  (%s%s%u)", names_file && s.file ? s.file : "",
               names_file && s.file ? ":" : "line ", s.line);
    printf("\n");
}

static bool has_several_files(const ksync_msc *execution) {
    step first = {0};
    step s = {0};
    (void)get_step(execution, 0, &first);
    for (uint32_t i = 1; get_step(execution, i, &s); i++)
        if (s.file && first.file && strcmp(s.file, first.file) != 0)
            return true;
    return false;
}

static void list_steps(const ksync_msc *execution, uint32_t count) {
    bool names_file = has_several_files(execution);
    if (!count)
        printf("  (no steps: it is so from the start)\n");
    for (uint32_t i = 0; i < count; i++) {
        if (i == MOST_STEPS_SHOWN / 2 && count > MOST_STEPS_SHOWN) {
            printf("         ... %u more steps, which --json lists\n", count - MOST_STEPS_SHOWN);
            i = count - MOST_STEPS_SHOWN / 2;
        }
        list_step(execution, i, names_file);
    }
}

static void list_end(const ksync_msc *execution, uint32_t endings, uint32_t leftovers) {
    const char *texts[3] = {0};
    uint32_t shown = 0;
    printf("Then:\n");
    for (uint32_t i = 0; i < endings && shown < MOST_ENDINGS_SHOWN; i++) {
        ksync_bool at_fault = false;
        (void)ksync_msc_ending(execution, i, &texts[0], &texts[1], &texts[2], &at_fault);
        if (!at_fault && endings > MOST_ENDINGS_SHOWN)
            continue;
        printf("  %c %s is in state %s%s%s\n", at_fault ? '*' : ' ', texts[0], texts[1],
               *texts[2] ? " and " : "", texts[2]);
        shown++;
    }
    if (shown < endings)
        printf("    ... and %u more processes\n", endings - shown);
    for (uint32_t i = 0; i < leftovers && i < MOST_ENDINGS_SHOWN; i++) {
        (void)ksync_msc_leftover(execution, i, &texts[0], &texts[1], NULL);
        printf("    %s holds %s\n", texts[0], texts[1]);
    }
    if (leftovers > MOST_ENDINGS_SHOWN)
        printf("    ... and %u more queues hold messages\n", leftovers - MOST_ENDINGS_SHOWN);
}

void report_execution(report *out, json_t *object, const char *heading,
                      const ksync_msc *execution) {
    uint32_t steps = 0;
    uint32_t endings = 0;
    uint32_t leftovers = 0;
    event e = {0};
    (void)ksync_msc_story_size(execution, &steps, &endings, &leftovers);
    put(out, object, "witness",
        execution ? deferred(out, (long_value){print_events, execution}) : json_null());
    if (endings)
        put(out, object, "steps", deferred(out, (long_value){print_steps, execution}));
    if (!execution || out->call->wants_json || out->quiet)
        return;
    printf("\n%s:\n", heading);
    if (endings) {
        list_steps(execution, steps);
        list_end(execution, endings, leftovers);
        return;
    }
    if (!get_event(execution, 0, &e))
        printf("  (no messages)\n");
    for (uint32_t i = 0; get_event(execution, i, &e); i++) {
        (void)list_event(&e, i + 1);
        printf("%s\n", e.received ? "" : " (not received)");
    }
}

bool end_alike(const ksync_msc *a, const ksync_msc *b) {
    const ksync_msc *both[] = {a, b};
    const char *texts[2][2];
    uint32_t sizes[2][2];
    bool alike = true;
    for (int side = 0; side < 2; side++)
        (void)ksync_msc_story_size(both[side], NULL, &sizes[side][0], &sizes[side][1]);
    if (a == b || sizes[0][1] != sizes[1][1])
        return a == b;
    for (uint32_t i = 0; alike && i < sizes[0][0] + sizes[0][1]; i++) {
        for (int side = 0; side < 2; side++)
            (void)(i < sizes[0][0] ? ksync_msc_ending(both[side], i, &texts[side][0],
                                                      &texts[side][1], NULL, NULL)
                                   : ksync_msc_leftover(both[side], i - sizes[0][0],
                                                        &texts[side][0], &texts[side][1], NULL));
        alike = strcmp(texts[0][0], texts[1][0]) == 0 && strcmp(texts[0][1], texts[1][1]) == 0;
    }
    return alike;
}
