/*
 * Replaces each call by a copy of the protocol. There is one copy for each list of arguments and
 * place to return to, so a call that comes last in its protocol can close a loop.
 */
#include "read/scribble/passes.h"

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
    ks_scanner *scanner;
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
        ok = ks_add_arc(m->budget, &arcs, m->calls.at[i].caller, m->calls.at[i].callee);
    ok = ok && ksync__graph_build(m->budget, &calls, (uint32_t)m->protocols.count, &arcs) &&
         ksync__graph_components(m->budget, &calls, &components);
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
    KS_FREE(&arcs);
    ksync__graph_release(&calls);
    ksync__components_release(&components);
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
    return ks_allocated(in->scanner, text != KSYNC_NONE) ? text : 0;
}

/* Gives the first point of the copy that `key` describes. Its points are made later. */
static uint32_t find_copy(inliner *in) {
    ks_span points = in->m->protocols.at[in->key.at[PROTOCOL]].points;
    ks_slice key = KS_SLICE_OF_VECTOR(&in->key);
    uint32_t copy = ks_keep_name(in->scanner, &in->copies, key);
    in->bytes += key.size;
    if (copy == in->starts.count && KS_KEEP(in->scanner, &in->starts, (uint32_t)in->size))
        in->size += points.end - points.first;
    /* The points at which a copy starts and returns are no statements. */
    if (in->size > in->m->points.count + MOST_COPIED + 2 * in->starts.count ||
        in->bytes >= MOST_BYTES)
        ksync__reject(in->scanner, in->m->protocols.at[in->m->chosen].name, KSYNC_ERROR_TOO_LARGE,
                      "the calls of this protocol expand too far: the limit is %d statements more "
                      "than the file has",
                      MOST_COPIED / 2);
    return ks_scanning(in->scanner) ? in->starts.at[copy] : 0;
}

static uint32_t enter(inliner *in, const uint32_t *copy, const uint32_t *roles, ks_call call,
                      uint32_t next) {
    uint32_t texts_end =
        call.arguments.first + ks_intern_count(&in->m->protocols.at[call.callee].parameters);
    uint32_t start[] = {call.callee, call.is_last ? copy[RETURN_TO] : next};
    in->key.count = 0;
    bool ok = KS_APPEND(in->scanner->budget, &in->key, start, FIRST_ARGUMENT);
    for (uint32_t i = call.arguments.first; ok && i < call.arguments.end; i++) {
        uint32_t argument = in->m->arguments.at[i];
        ok = KS_PUSH(in->scanner->budget, &in->key,
                     i < texts_end ? substitute(in, copy, argument) : roles[argument]);
    }
    return ks_allocated(in->scanner, ok) ? find_copy(in) : 0;
}

static void make_copy(inliner *in, uint32_t number) {
    const uint32_t *copy = (const uint32_t *)(const void *)ks_name(&in->copies, number);
    const ks_protocol *protocol = &in->m->protocols.at[copy[PROTOCOL]];
    const uint32_t *roles = copy + FIRST_ARGUMENT + ks_intern_count(&protocol->parameters);
    uint32_t shift = in->starts.at[number] - protocol->points.first;
    for (uint32_t i = protocol->points.first; i < protocol->points.end && ks_scanning(in->scanner);
         i++) {
        ks_point point = in->m->points.at[i];
        point.next += point.next == KSYNC_NONE ? 0 : shift;
        point.other += point.other == KSYNC_NONE ? 0 : shift;
        point.role = roles[point.role];
        point.peer = roles[point.peer];
        if (ks_is_message(&point))
            point.text = substitute(in, copy, point.text);
        else if (point.kind == KS_CALLS)
            point =
                (ks_point){KS_JUMPS, .text = KSYNC_NONE, .other = KSYNC_NONE, .place = point.place,
                           .next = enter(in, copy, roles, in->m->calls.at[point.text], point.next)};
        else if (point.kind == KS_RETURNS && copy[RETURN_TO] != KSYNC_NONE)
            point = (ks_point){KS_JUMPS, .text = KSYNC_NONE, .next = copy[RETURN_TO],
                               .other = KSYNC_NONE};
        if (KS_KEEP(in->scanner, in->points, point) && KS_KEEP(in->scanner, in->origins, i))
            (void)ks_allocated(in->scanner, ks_tick(in->m->budget, in->points->count));
    }
}

void ksync__inline_calls(ks_module *module, ks_points *points, ks_indices *origins) {
    const ks_protocol *chosen = &module->protocols.at[module->chosen];
    inliner in = {module, module->scanner, points, origins, .text.budget = module->budget};
    refuse_endless_calls(module);
    ks_stand_in(module, module->chosen);
    (void)KS_KEEP(in.scanner, &in.key, module->chosen);
    (void)KS_KEEP(in.scanner, &in.key, KSYNC_NONE);
    for (uint32_t i = 0; i < ks_intern_count(&chosen->parameters); i++)
        (void)KS_KEEP(
            in.scanner, &in.key,
            ks_keep_name(in.scanner, &module->texts, ks_intern_slice(&chosen->parameters, i)));
    for (uint32_t role = 0; role < ks_intern_count(&chosen->roles); role++)
        (void)KS_KEEP(in.scanner, &in.key, role);
    if (ks_scanning(in.scanner))
        (void)find_copy(&in);
    for (uint32_t copy = 0; copy < in.starts.count && ks_scanning(module->scanner); copy++)
        make_copy(&in, copy);
    if (ks_scanning(module->scanner))
        (void)find_copy(&in); /* which checks the limits */
    ksync__intern_release(&in.copies);
    KS_FREE_INDICES(&in.starts, &in.key);
    ksync__text_release(&in.text);
}
