/* Parses the statements of the chosen protocol, and of all that it calls, into points. */
#include "read/bindings.h"
#include "read/scribble/extensions.h"
#include "read/scribble/passes.h"
#include "read/signature.h"

#define STATEMENTS "a message, 'choice', 'rec', 'continue', 'do' or '}'"

typedef struct {
    bool is_branch;
    uint32_t start; /* the point that chooses a branch, or that a 'rec' or a protocol starts at */
    uint32_t exit;  /* where all branches meet */
    size_t bindings, kept_calls; /* the counts outside it */
} block;

typedef struct {
    ks_module *m;
    ks_scanner *scanner;
    uint32_t index; /* of the protocol */
    uint32_t last;  /* the point whose `next` is yet to be set, or KSYNC_NONE after 'continue' */
    KS_VECTOR(block) blocks;
    ks_bindings bindings;
    ks_text text;

    /* The calls that nothing follows so far. Those of other branches come first, and are kept. */
    ks_indices last_calls;
    size_t kept_calls;

    bool is_probe; /* the file is known to be broken, and its other protocols may not be known */
} parser;

static const ks_protocol *own(const parser *p) {
    return &p->m->protocols.at[p->index];
}

static void link_to(parser *p, uint32_t point) {
    if (p->last != KSYNC_NONE && ks_scanning(p->scanner))
        p->m->points.at[p->last].next = point;
    p->last = point;
}

static uint32_t make_point(parser *p, ks_point point) {
    point.next = point.other = KSYNC_NONE;
    (void)KS_KEEP(p->scanner, &p->m->points, point);
    return (uint32_t)p->m->points.count - 1;
}

static void add_point(parser *p, ks_point point) {
    if (point.kind != KS_JUMPS && point.kind != KS_RETURNS)
        p->last_calls.count = p->kept_calls;
    link_to(p, make_point(p, point));
}

static uint32_t read_message(parser *p) {
    bool is_refined = false;
    ksync__read_signature(p->scanner, &p->text, &is_refined);
    if (ks_token_is(p->scanner->previous, ")") && !strchr(ksync__text_string(&p->text), '('))
        ksync__text_add(&p->text, "()");
    p->m->draft->ignored |= is_refined ? KS_REFINEMENTS : 0;
    (void)ks_allocated(p->scanner, !p->text.failed);
    return ks_keep_name(p->scanner, &p->m->texts, ks_text_slice(&p->text));
}

static uint32_t read_role(parser *p) {
    uint32_t role = ksync__intern_find(&own(p)->roles, p->scanner->token.text);
    if (role == KSYNC_NONE && ks_next_is(p->scanner, "to"))
        ksync__expected(p->scanner, "a role");
    ks_token name = ksync__expect_word(p->scanner, "a role");
    ks_nearest nearest;
    if (role == KSYNC_NONE)
        KS_MALFORMED(p->scanner, name, "role '%.*s' is not declared by protocol '%.*s'%s",
                     KS_QUOTE(name.text), KS_QUOTE(own(p)->name.text),
                     ksync__advise(&nearest, name.text, &own(p)->roles));
    ksync__refuse_role_family(p->scanner);
    return role;
}

static void end_statement(parser *p) {
    ksync__skip_remarks(p->scanner, &p->m->draft->ignored);
    ksync__expect_plain(p->scanner, ";");
    if (ks_next_is(p->scanner, "@"))
        ksync__skip_remarks(p->scanner, &p->m->draft->ignored);
}

static void read_transfer(parser *p) {
    ks_place place = ks_place_at(p->scanner, p->scanner->token);
    uint32_t message = read_message(p);
    ksync__expect_plain(p->scanner, "from");
    uint32_t sender = read_role(p);
    ksync__expect_plain(p->scanner, "to");
    do {
        uint32_t receiver = read_role(p);
        add_point(p, (ks_point){KS_SENDS, sender, receiver, message, .place = place});
        add_point(p, (ks_point){KS_RECEIVES, receiver, sender, message, .place = place});
    } while (ksync__accept(p->scanner, ","));
    end_statement(p);
}

static void open_block(parser *p, block opened) {
    if (p->blocks.count)
        ksync__check_nesting(p->scanner, opened.is_branch ? p->blocks.count - 1 - opened.bindings
                                                          : opened.bindings);
    if (opened.is_branch)
        p->kept_calls = p->last_calls.count;
    ksync__expect_plain(p->scanner, "{");
    (void)KS_KEEP(p->scanner, &p->blocks, opened);
}

static void read_choice(parser *p, ks_token word) {
    ksync__expect(p->scanner, "at");
    add_point(p, (ks_point){KS_CHOOSES, read_role(p), .text = KSYNC_NONE,
                            .place = ks_place_at(p->scanner, word)});
    open_block(p, (block){true, p->last, make_point(p, (ks_point){KS_JUMPS, .text = KSYNC_NONE}),
                          p->bindings.all.count, p->kept_calls});
}

static void read_rec(parser *p) {
    ks_token name = ksync__expect_word(p->scanner, "a variable");
    add_point(p, (ks_point){KS_JUMPS, .text = ks_keep_name(p->scanner, &p->m->texts, name.text),
                            .place = ks_place_at(p->scanner, name)});
    ksync__skip_remarks(p->scanner, &p->m->draft->ignored);
    open_block(p, (block){.start = p->last, .bindings = p->bindings.all.count});
    ksync__bind(p->scanner, &p->bindings, name, (ks_binding){p->last});
}

/* A loop without a message is legal, so no binding counts as unguarded. */
static void read_continue(parser *p) {
    const ks_binding *bound = ksync__find_binding(
        p->scanner, &p->bindings, ksync__expect_word(p->scanner, "a variable"), SIZE_MAX);
    end_statement(p);
    if (bound)
        link_to(p, bound->state);
    p->last = KSYNC_NONE;
    p->last_calls.count = p->kept_calls;
}

static void check_count(parser *p, const ks_call *call, size_t given, const ks_intern *wanted,
                        const char *what) {
    uint32_t count = ks_intern_count(wanted);
    if (given != count)
        KS_MALFORMED(p->scanner, call->at, "protocol '%.*s' has %u %s%s, but this 'do' gives %zu",
                     KS_QUOTE(p->m->protocols.at[call->callee].name.text), count, what,
                     count == 1 ? "" : "s", given);
}

static void check_call(parser *p, const ks_call *call, size_t parameters) {
    const ks_protocol *callee = &p->m->protocols.at[call->callee];
    ks_scanner after = *p->scanner;
    if (!ks_intern_count(&callee->roles))
        ksync__read_header(p->m, call->callee);
    if (ks_scanning(p->scanner))
        *p->scanner = after;
    check_count(p, call, parameters, &callee->parameters, "parameter");
    check_count(p, call, call->arguments.end - call->arguments.first - parameters, &callee->roles,
                "role");
}

static void read_call(parser *p, ks_token word) {
    ks_scanner *scanner = p->scanner;
    ks_indices *arguments = &p->m->arguments;
    ks_call call = {p->index, 0, {(uint32_t)arguments->count}, word};
    if (p->is_probe)
        (void)ksync__read_qualified(scanner, &p->text);
    else
        call.callee = ksync__read_callee(p->m, p->index);
    ks_indices roles = {0};
    for (bool more = ksync__accept(scanner, "<") && !ksync__accept(scanner, ">"); more;) {
        (void)KS_KEEP(scanner, arguments, read_message(p));
        if (!(more = ksync__accept(scanner, ",")))
            ksync__expect(scanner, ">");
    }
    size_t parameters = arguments->count - call.arguments.first;
    ksync__expect(scanner, "(");
    do
        (void)KS_KEEP(scanner, &roles, read_role(p));
    while (ksync__accept(scanner, ","));
    if (!ksync__accept(scanner, ")"))
        ksync__missing(scanner, "',' or ')'");
    end_statement(p);
    (void)ks_allocated(scanner, KS_APPEND(p->scanner->budget, arguments, roles.at, roles.count));
    call.arguments.end = (uint32_t)arguments->count;
    ksync__indices_make_set(&roles);
    if (parameters + roles.count < call.arguments.end - call.arguments.first)
        KS_MALFORMED(scanner, word, "this 'do' gives one role twice");
    KS_FREE(&roles);
    if (ks_scanning(scanner) && !p->is_probe)
        check_call(p, &call, parameters);
    add_point(p, (ks_point){KS_CALLS, .text = (uint32_t)p->m->calls.count,
                            .place = ks_place_at(scanner, word)});
    (void)KS_KEEP(scanner, &p->last_calls, (uint32_t)p->m->calls.count);
    (void)KS_KEEP(scanner, &p->m->calls, call);
}

/* A choice of many is a chain of choices of two. */
static void close_block(parser *p) {
    block closed = p->blocks.at[--p->blocks.count];
    ksync__unbind_down_to(&p->bindings, closed.bindings);
    if (!closed.is_branch) {
        add_point(p, (ks_point){p->blocks.count ? KS_JUMPS : KS_RETURNS, .text = KSYNC_NONE});
        if (ks_scanning(p->scanner))
            p->m->points.at[closed.start].other = p->last;
        return;
    }
    link_to(p, closed.exit);
    p->kept_calls = closed.kept_calls;
    if (!ksync__accept(p->scanner, "or"))
        return;
    p->last = make_point(p, p->m->points.at[closed.start]);
    if (ks_scanning(p->scanner))
        p->m->points.at[closed.start].other = p->last;
    closed.start = p->last;
    open_block(p, closed);
}

/* Whether a statement without a keyword looks like a message, if perhaps a damaged one. */
static bool starts_transfer(const ks_scanner *scanner, ks_token ahead) {
    if (!scanner->token.is_word)
        return ks_next_is(scanner, "(");
    ks_scanner rest = *scanner;
    rest.error = NULL;
    while (!ks_at_end(&rest) && !KS_NEXT_IS_ANY(&rest, ";", "{", "}", "to", "from", "calls"))
        (void)ksync__take(&rest);
    return rest.token.is_word || ks_token_is(ahead, ".");
}

/* A keyword can be a label too. */
static void read_statement(parser *p) {
    ks_scanner *scanner = p->scanner;
    ks_token ahead = ks_look_ahead(scanner);
    ks_token word = scanner->token;
    bool follows_block = ks_token_is(scanner->previous, "}");
    if (ksync__accept(scanner, "}")) {
        close_block(p);
    } else if (word.is_word && KS_IS_ANY(ahead, "(", "from")) {
        read_transfer(p);
    } else if (ksync__accept(scanner, "choice")) {
        read_choice(p, word);
    } else if (ksync__accept(scanner, "rec")) {
        read_rec(p);
    } else if (ksync__accept(scanner, "continue")) {
        read_continue(p);
    } else if (ksync__accept(scanner, "do")) {
        read_call(p, word);
    } else {
        if (!p->is_probe || !ks_next_is(scanner, "global"))
            ksync__refuse_extension(scanner);
        if (!starts_transfer(scanner, ahead))
            ksync__expected(scanner, follows_block ? "'or', " STATEMENTS : STATEMENTS);
        read_transfer(p);
    }
}

static void read_body(parser *p, uint32_t index) {
    ksync__read_header(p->m, index);
    p->index = index;
    p->last = make_point(p, (ks_point){KS_JUMPS, .text = KSYNC_NONE,
                                       .place = ks_place_at(p->scanner, own(p)->name)});
    p->m->protocols.at[index].points.first = p->last;
    open_block(p, (block){.start = p->last});
    while (ks_scanning(p->scanner) && p->blocks.count)
        read_statement(p);
    p->m->protocols.at[index].points.end = (uint32_t)p->m->points.count;
    while (ks_scanning(p->scanner) && p->last_calls.count)
        p->m->calls.at[p->last_calls.at[--p->last_calls.count]].is_last = true;
}

static parser open_parser(ks_module *module) {
    return (parser){module, module->scanner, .bindings.loop = "'rec X { ... continue X; }'"};
}

static void close_parser(parser *p) {
    KS_FREE(&p->blocks);
    KS_FREE(&p->last_calls);
    ksync__bindings_release(&p->bindings);
    ksync__text_release(&p->text);
}

void ksync__probe_last_protocol(ks_module *module) {
    ks_scanner *failed = module->scanner;
    if (!module->is_derailed || failed->status != KSYNC_ERROR_INPUT || !failed->error)
        return;
    ksync_error *later = *failed->error;
    parser p = open_parser(module);
    p.is_probe = true;
    *failed->error = NULL;
    failed->status = KSYNC_OK;
    read_body(&p, (uint32_t)module->protocols.count - 1);
    close_parser(&p);
    bool is_better = !ks_scanning(failed) && failed->status != KSYNC_ERROR_UNSUPPORTED &&
                     failed->status != KSYNC_ERROR_TOO_LARGE;
    ksync_error_free(is_better ? later : *failed->error);
    if (!is_better) {
        *failed->error = later;
        failed->status = KSYNC_ERROR_INPUT;
    }
}

void ksync__read_bodies(ks_module *module) {
    parser p = open_parser(module);
    read_body(&p, module->chosen);
    for (size_t i = 0; i < module->calls.count && ks_scanning(p.scanner); i++)
        if (!module->protocols.at[module->calls.at[i].callee].points.end)
            read_body(&p, module->calls.at[i].callee);
    close_parser(&p);
}
