#include "read/scribble/module.h"

#include "read/signature.h"

ks_token ksync__read_qualified(ks_scanner *scanner, ks_text *text) {
    for (ks_text_clear(text);; ksync__text_add(text, ".")) {
        ks_token part = ksync__expect_word(scanner, "a name");
        ksync__text_add_slice(text, part.text);
        if (!ks_allocated(scanner, !text->failed) || !ksync__accept(scanner, "."))
            return part;
    }
}

static bool is_one_of(ks_token token, const char *const *words) {
    while (*words && !ks_token_is(token, *words))
        words++;
    return *words != NULL;
}

/* Types and imports say nothing about the order of messages. */
static void skip_declaration(ks_scanner *scanner) {
    while (!ks_at_end(scanner) && !ks_next_is(scanner, ";") && !ks_next_is(scanner, "{") &&
           !ks_next_is(scanner, "protocol"))
        (void)ksync__take(scanner);
    ksync__expect(scanner, ";");
}

static void skip_protocol(ks_scanner *scanner) {
    while (!ks_at_end(scanner) && !ks_next_is(scanner, "{"))
        (void)ksync__take(scanner);
    ks_token opening = scanner->token;
    ksync__expect(scanner, "{");
    for (size_t depth = 1; depth && ks_scanning(scanner); (void)ksync__take(scanner)) {
        if (ks_at_end(scanner))
            ksync__reject(scanner, opening, KSYNC_ERROR_INPUT, "this '{' is never closed");
        depth = depth + ks_next_is(scanner, "{") - ks_next_is(scanner, "}");
    }
}

static void find_protocol(ks_module *m) {
    static const char *const modifiers[] = {"global", "aux", "explicit", "nested", "local", NULL};
    ks_scanner *scanner = m->scanner;
    ks_protocol protocol = {0};
    while (is_one_of(scanner->token, modifiers)) {
        ks_token word = ksync__take(scanner);
        protocol.is_aux |= ks_token_is(word, "aux") || ks_token_is(word, "nested");
        if (is_one_of(word, modifiers + 2))
            protocol.refused = word;
    }
    if (!ksync__accept(scanner, "protocol"))
        ksync__expected(scanner, "'global protocol', or a declaration");
    protocol.name = ksync__expect_word(scanner, "the name of a protocol");
    protocol.header = *scanner;
    if (ksync__intern_find(&m->protocol_names, protocol.name.text) != KSYNC_NONE)
        ksync__reject(scanner, protocol.name, KSYNC_ERROR_INPUT, "protocol '%.*s' is defined twice",
                      KS_QUOTE(protocol.name.text));
    if (ks_scanning(scanner))
        (void)ks_allocated(scanner, ksync__intern_add(m->scanner->budget, &m->protocol_names,
                                                      protocol.name.text) != KSYNC_NONE &&
                                        KS_PUSH(m->scanner->budget, &m->protocols, protocol));
    skip_protocol(scanner);
}

static void choose(ks_module *m, const char *wanted) {
    ks_nearest nearest;
    ks_token start = {.text = {m->scanner->text, 0}, .line = 1};
    if (!m->protocols.count)
        ksync__reject(m->scanner, start, KSYNC_ERROR_INPUT, "the file defines no protocol");
    m->chosen = wanted ? ksync__intern_find(&m->protocol_names, ks_slice_of(wanted)) : 0;
    for (size_t i = m->protocols.count; !wanted && i--;)
        m->chosen = m->protocols.at[i].is_aux ? m->chosen : (uint32_t)i;
    if (wanted && m->chosen == KSYNC_NONE)
        ksync__reject(m->scanner, start, KSYNC_ERROR_INPUT, "the file has no protocol '%.*s'%s",
                      KS_QUOTE(ks_slice_of(wanted)),
                      ksync__advise(&nearest, ks_slice_of(wanted), &m->protocol_names));
}

void ksync__open_module(ks_scanner *scanner, const ks_reading *reading, ks_module *module) {
    static const char *const declarations[] = {"import", "from", "type", "data", "sig", NULL};
    *module = (ks_module){scanner, reading->draft};
    while (!ks_at_end(scanner)) {
        if (ksync__accept(scanner, "module")) {
            (void)ksync__read_qualified(scanner, &module->name);
            ksync__expect(scanner, ";");
        } else if (is_one_of(scanner->token, declarations)) {
            skip_declaration(scanner);
        } else if (ks_next_is(scanner, "assert")) {
            ksync__refuse(scanner, scanner->token, "refinements");
        } else {
            find_protocol(module);
        }
    }
    choose(module, reading->protocol);
    if (ks_scanning(scanner))
        ksync__read_header(module, &module->protocols.at[module->chosen]);
}

static void declare(ks_scanner *scanner, ks_intern *names, const char *what) {
    ks_token name = ksync__expect_word(scanner, "a name");
    if (ksync__intern_find(names, name.text) != KSYNC_NONE)
        ksync__reject(scanner, name, KSYNC_ERROR_INPUT, "%s '%.*s' is declared twice", what,
                      KS_QUOTE(name.text));
    (void)ks_allocated(scanner, ksync__intern_add(scanner->budget, names, name.text) != KSYNC_NONE);
}

void ksync__read_header(ks_module *module, ks_protocol *protocol) {
    ks_scanner *scanner = module->scanner;
    *scanner = protocol->header;
    if (protocol->refused.line)
        ksync__refuse(scanner, protocol->refused,
                      ks_token_is(protocol->refused, "explicit") ? "explicit connections"
                      : ks_token_is(protocol->refused, "local")  ? "local protocols"
                                                                 : "nested protocols");
    if (ks_intern_count(&protocol->roles)) {
        while (!ks_at_end(scanner) && !ks_next_is(scanner, "{"))
            (void)ksync__take(scanner);
        return;
    }
    for (bool more = ksync__accept(scanner, "<"); more;) {
        if (!ksync__accept(scanner, "sig") && !ksync__accept(scanner, "type") &&
            !ksync__accept(scanner, "data"))
            ksync__expected(scanner, "'sig', 'type' or 'data'");
        declare(scanner, &protocol->parameters, "parameter");
        if (!(more = ksync__accept(scanner, ",")))
            ksync__expect(scanner, ">");
    }
    ksync__expect(scanner, "(");
    do {
        ksync__expect(scanner, "role");
        declare(scanner, &protocol->roles, "role");
    } while (ksync__accept(scanner, ","));
    if (ks_next_is(scanner, ";"))
        ksync__refuse(scanner, ksync__look_ahead(scanner), "the new roles of nested protocols");
    ksync__expect(scanner, ")");
    if (ks_next_is(scanner, "@") || ks_next_is(scanner, "["))
        ksync__refuse(scanner, scanner->token, "refinements");
    if (!ks_next_is(scanner, "{"))
        ksync__expect(scanner, "{");
}

void ksync__module_release(ks_module *module) {
    for (size_t i = 0; i < module->protocols.count; i++) {
        ksync__intern_release(module->scanner->budget, &module->protocols.at[i].roles);
        ksync__intern_release(module->scanner->budget, &module->protocols.at[i].parameters);
    }
    KS_RELEASE(module->scanner->budget, &module->protocols);
    ksync__text_release(&module->name);
    ksync__intern_release(module->scanner->budget, &module->protocol_names);
    ksync__intern_release(module->scanner->budget, &module->texts);
    KS_RELEASE(module->scanner->budget, &module->points);
    KS_RELEASE(module->scanner->budget, &module->calls);
    KS_RELEASE(module->scanner->budget, &module->arguments);
}
