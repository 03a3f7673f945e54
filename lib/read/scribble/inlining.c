#include "read/scribble/inlining.h"

enum {
    MOST_COPIED = 1 << 21, /* points, beyond those of the file */
    MOST_BYTES = 1 << 26   /* of messages and arguments */
};

/* The key of a copy has these, and then its arguments. */
enum {
    PROTOCOL,
    RETURN_TO,
    FIRST_ARGUMENT
};

typedef struct {
    ks_module *m;
    ks_points *points;
    ks_indices *origins;
    ks_intern copies;
    ks_indices starts; /* by copy */
    ks_indices key;
    ks_text text;
    size_t size, bytes; /* of all copies */
} inliner;

static void refuse_endless_calls(ks_module *m) {
    ks_arcs arcs = {0};
    ks_graph calls = {0};
    ks_components components = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < m->calls.count; i++)
        ok = ks_add_arc(m->scanner->budget, &arcs, m->calls.at[i].caller, m->calls.at[i].callee);
    ok = ok &&
         ksync__graph_build(m->scanner->budget, &calls, (uint32_t)m->protocols.count, &arcs) &&
         ksync__graph_components(m->scanner->budget, &calls, &components);
    for (size_t i = 0; ok && i < m->calls.count; i++) {
        ks_call call = m->calls.at[i];
        if (call.is_last || components.of.at[call.caller] != components.of.at[call.callee])
            continue;
        ks_stand_in(m, call.caller);
        ksync__reject(m->scanner, call.at, KSYNC_ERROR_UNSUPPORTED,
                      "calls that recurse outside tail position are not supported: more "
                      "follows this 'do %.*s'",
                      KS_QUOTE(m->protocols.at[call.callee].name.text));
    }
    (void)ks_allocated(m->scanner, ok);
    KS_RELEASE(m->scanner->budget, &arcs);
    ksync__graph_release(m->scanner->budget, &calls);
    ksync__components_release(m->scanner->budget, &components);
}

/* Puts the arguments in for the parameters that a text names. A label is none. */
static uint32_t substitute(inliner *in, const uint32_t *copy, uint32_t text) {
    const ks_intern *parameters = &in->m->protocols.at[copy[PROTOCOL]].parameters;
    if (!ks_intern_count(parameters))
        return text;
    ks_text_clear(&in->text);
    for (const char *at = ks_name(&in->m->texts, text);
         *at && in->bytes + in->text.bytes.count < MOST_BYTES;) {
        size_t size = strcspn(at, "(,)");
        ks_slice part = {at, size ? size : 1};
        uint32_t parameter =
            at[part.size] == '(' ? KSYNC_NONE : ksync__intern_find(parameters, part);
        at += part.size;
        ksync__text_add_slice(
            &in->text, parameter == KSYNC_NONE
                           ? part
                           : ks_intern_slice(&in->m->texts, copy[FIRST_ARGUMENT + parameter]));
    }
    in->bytes += in->text.bytes.count;
    text = ksync__text_intern(&in->text, &in->m->texts);
    return ks_allocated(in->m->scanner, text != KSYNC_NONE) ? text : 0;
}

/* Gives the first point of the copy that `key` describes. Its points are made later. */
static uint32_t find_copy(inliner *in) {
    ks_span points = in->m->protocols.at[in->key.at[PROTOCOL]].points;
    size_t bytes = in->key.count * sizeof *in->key.at;
    uint32_t copy = ksync__intern_add(in->m->scanner->budget, &in->copies,
                                      (ks_slice){(const char *)in->key.at, bytes});
    in->bytes += bytes;
    if (copy == in->starts.count &&
        ks_allocated(in->m->scanner,
                     KS_PUSH(in->m->scanner->budget, &in->starts, (uint32_t)in->size)))
        in->size += points.end - points.first;
    /* The points at which a copy starts and returns are no statements. */
    if (in->size > in->m->points.count + MOST_COPIED + 2 * in->starts.count ||
        in->bytes >= MOST_BYTES)
        ksync__reject(in->m->scanner, in->m->protocols.at[in->m->chosen].name,
                      KSYNC_ERROR_TOO_LARGE,
                      "the calls of this protocol unfold too far: the limit is %d statements more "
                      "than the file has",
                      MOST_COPIED / 2);
    return ks_allocated(in->m->scanner, copy != KSYNC_NONE) ? in->starts.at[copy] : 0;
}

static uint32_t enter(inliner *in, const uint32_t *copy, const uint32_t *roles, ks_call call,
                      uint32_t next) {
    uint32_t texts_end =
        call.arguments.first + ks_intern_count(&in->m->protocols.at[call.callee].parameters);
    uint32_t start[] = {call.callee, call.is_last ? copy[RETURN_TO] : next};
    in->key.count = 0;
    bool ok = KS_APPEND(in->m->scanner->budget, &in->key, start, FIRST_ARGUMENT);
    for (uint32_t i = call.arguments.first; ok && i < call.arguments.end; i++) {
        uint32_t argument = in->m->arguments.at[i];
        ok = KS_PUSH(in->m->scanner->budget, &in->key,
                     i < texts_end ? substitute(in, copy, argument) : roles[argument]);
    }
    return ks_allocated(in->m->scanner, ok) ? find_copy(in) : 0;
}

static void make_copy(inliner *in, uint32_t number) {
    const uint32_t *copy = (const uint32_t *)(const void *)ks_name(&in->copies, number);
    const ks_protocol *protocol = &in->m->protocols.at[copy[PROTOCOL]];
    const uint32_t *roles = copy + FIRST_ARGUMENT + ks_intern_count(&protocol->parameters);
    uint32_t shift = in->starts.at[number] - protocol->points.first;
    for (uint32_t i = protocol->points.first;
         i < protocol->points.end && ks_scanning(in->m->scanner); i++) {
        ks_point point = in->m->points.at[i];
        point.next += point.next == KSYNC_NONE ? 0 : shift;
        point.other += point.other == KSYNC_NONE ? 0 : shift;
        point.role = roles[point.role];
        point.peer = roles[point.peer];
        if (point.kind == KS_SENDS || point.kind == KS_RECEIVES)
            point.text = substitute(in, copy, point.text);
        else if (point.kind == KS_CALLS)
            point =
                (ks_point){KS_JUMPS, .text = KSYNC_NONE, .other = KSYNC_NONE, .place = point.place,
                           .next = enter(in, copy, roles, in->m->calls.at[point.text], point.next)};
        else if (point.kind == KS_RETURNS && copy[RETURN_TO] != KSYNC_NONE)
            point = (ks_point){KS_JUMPS, .text = KSYNC_NONE, .next = copy[RETURN_TO],
                               .other = KSYNC_NONE};
        (void)ks_allocated(in->m->scanner, KS_PUSH(in->m->scanner->budget, in->points, point) &&
                                               KS_PUSH(in->m->scanner->budget, in->origins, i) &&
                                               ks_tick(in->m->scanner->budget, in->points->count));
    }
}

void ksync__inline_calls(ks_module *module, ks_points *points, ks_indices *origins) {
    const ks_protocol *chosen = &module->protocols.at[module->chosen];
    inliner in = {module, points, origins, .text.budget = module->scanner->budget};
    refuse_endless_calls(module);
    ks_stand_in(module, module->chosen);
    bool ok = KS_PUSH(module->scanner->budget, &in.key, module->chosen) &&
              KS_PUSH(module->scanner->budget, &in.key, KSYNC_NONE);
    for (uint32_t i = 0; ok && i < ks_intern_count(&chosen->parameters); i++)
        ok = KS_PUSH(module->scanner->budget, &in.key,
                     ksync__intern_add(module->scanner->budget, &module->texts,
                                       ks_intern_slice(&chosen->parameters, i))) &&
             in.key.at[in.key.count - 1] != KSYNC_NONE;
    for (uint32_t role = 0; ok && role < ks_intern_count(&chosen->roles); role++)
        ok = KS_PUSH(module->scanner->budget, &in.key, role);
    if (ks_allocated(module->scanner, ok))
        (void)find_copy(&in);
    for (uint32_t copy = 0; copy < in.starts.count && ks_scanning(module->scanner); copy++)
        make_copy(&in, copy);
    if (ks_scanning(module->scanner))
        (void)find_copy(&in); /* which checks the limits */
    ksync__intern_release(module->scanner->budget, &in.copies);
    KS_RELEASE(module->scanner->budget, &in.starts);
    KS_RELEASE(module->scanner->budget, &in.key);
    ksync__text_release(&in.text);
}
