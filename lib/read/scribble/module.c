#include "read/scribble/module.h"

#include "read/scribble/extensions.h"
#include "read/signature.h"

ks_token ksync__read_qualified(ks_scanner *scanner, ks_text *text) {
    for (ks_text_clear(text);; ksync__text_add(text, ".")) {
        ks_token part = ksync__expect_word(scanner, "a name");
        ksync__text_add_slice(text, part.text);
        if (!ks_allocated(scanner, !text->failed) || !ksync__accept(scanner, "."))
            return part;
    }
}

static ks_module_file *last_file(const ks_module *m) {
    return &m->files.at[m->files.count - 1];
}

static void note_stray_word(ks_module *m, const char *expected) {
    if (last_file(m)->expected)
        return;
    last_file(m)->stray = *m->scanner;
    last_file(m)->expected = expected;
}

/* Types say nothing about the order of messages. */
static void skip_declaration(ks_scanner *scanner) {
    while (!ks_at_end(scanner) && !KS_NEXT_IS_ANY(scanner, ";", "{", "protocol") &&
           !(ks_ends_line(scanner) && KS_NEXT_IS_ANY(scanner, "global", "aux")))
        (void)ksync__take(scanner);
    ksync__expect(scanner, ";");
}

/* `at` has no line if the name is only there in case no import claims it. */
static void add_alias(ks_module *m, ks_token at, bool is_member, ks_slice name, ks_slice meaning) {
    ks_module_file *file = last_file(m);
    ks_alias added = {ks_keep_name(m->scanner, &m->texts, meaning), at.line};
    ks_text key = {.budget = m->budget};
    ksync__text_add(&key, is_member ? "." : "");
    ksync__text_add_slice(&key, name);
    uint32_t index = ksync__text_intern(&key, &file->aliases);
    ksync__text_release(&key);
    if (!KS_KEEP_IF_NEW(m->scanner, index, &file->meanings, added))
        return;
    ks_alias *known = &file->meanings.at[index];
    if (at.line && !known->line)
        *known = added;
    else if (at.line && known->text != added.text)
        KS_MALFORMED(m->scanner, at, "two imports are called '%.*s': '%.*s', and '%s' on line %u",
                     KS_QUOTE(name), KS_QUOTE(meaning), ks_name(&m->texts, known->text),
                     known->line);
}

/* import a.b.M [as N];    from a.b.M import P [as Q]; */
static void read_import(ks_module *m) {
    ks_scanner *scanner = m->scanner;
    ks_text meaning = {.budget = scanner->budget};
    bool is_member = ks_token_is(ksync__take(scanner), "from");
    ks_token name = ksync__read_qualified(scanner, &meaning);
    add_alias(m, is_member || ks_next_is(scanner, "as") ? (ks_token){0} : name, false,
              ks_text_slice(&meaning), ks_text_slice(&meaning));
    if (is_member) {
        ksync__expect(scanner, "import");
        name = ksync__expect_word(scanner, "a name");
        ksync__text_add(&meaning, ".");
        ksync__text_add_slice(&meaning, name.text);
    }
    bool is_renamed = ksync__accept(scanner, "as");
    name = is_renamed ? ksync__expect_word(scanner, "a name") : name;
    if (ks_allocated(scanner, !meaning.failed) && (is_renamed || is_member))
        add_alias(m, name, is_member, name.text, ks_text_slice(&meaning));
    if (!ks_next_is(scanner, ";"))
        note_stray_word(m, "'as' or ';'");
    skip_declaration(scanner);
    ksync__text_release(&meaning);
}

/* An imported file already has the name that it was imported by. */
static void read_module_name(ks_module *m) {
    ks_scanner *scanner = m->scanner;
    ks_token start = scanner->token;
    ks_text *own = &last_file(m)->name;
    own->budget = m->budget;
    ks_text declared = {0};
    (void)ksync__read_qualified(scanner, m->files.count > 1 ? &declared : own);
    ksync__expect(scanner, ";");
    if (m->files.count > 1 && !ks_slice_equal(ks_text_slice(&declared), ks_text_slice(own)))
        KS_MALFORMED(scanner, start,
                     "this file is imported as module '%.*s', but declares module '%.*s'",
                     KS_QUOTE(ks_text_slice(own)), KS_QUOTE(ks_text_slice(&declared)));
    ksync__text_release(&declared);
}

static void skip_to_body(ks_scanner *scanner) {
    while (!ks_at_end(scanner) && !ks_next_is(scanner, "{"))
        (void)ksync__take(scanner);
    if (ks_at_end(scanner))
        ksync__expect(scanner, "{");
}

/* nuScr lets either of "global" and "protocol" stand for both. */
static void find_protocol(ks_module *m) {
    ks_scanner *scanner = m->scanner;
    ks_module_file *file = last_file(m);
    ks_protocol protocol = {.file = (uint32_t)m->files.count - 1};
    bool is_short = false;
    while (KS_NEXT_IS_ANY(scanner, "global", "aux", "timed", "explicit", "nested", "local")) {
        ks_token word = ksync__take(scanner);
        protocol.is_aux |= KS_IS_ANY(word, "aux", "nested");
        protocol.is_timed |= ks_token_is(word, "timed");
        is_short |= KS_IS_ANY(word, "global", "nested");
        if (KS_IS_ANY(word, "explicit", "nested", "local"))
            protocol.refused = word;
    }
    ks_token word = scanner->token;
    if (!ksync__accept(scanner, "protocol") &&
        (!is_short ||
         (ks_look_ahead(scanner).is_word && ksync__nearest_keyword(word.text, "'protocol'").size)))
        ksync__expected(scanner, is_short ? "'protocol'" : "'global protocol', or a declaration");
    ksync__suggest(
        scanner, word,
        "'global' 'protocol' 'aux' 'explicit' 'module' 'import' 'from' 'type' 'data' 'sig'");
    protocol.name = ksync__expect_word(scanner, "the name of a protocol");
    protocol.header = *scanner;
    if (scanner->token.is_word && !protocol.refused.line)
        note_stray_word(m, "'<' or '('");
    if (ksync__intern_find(&file->protocol_names, protocol.name.text) != KSYNC_NONE)
        KS_MALFORMED(scanner, protocol.name, "protocol '%.*s' is defined twice",
                     KS_QUOTE(protocol.name.text));
    if (ks_scanning(scanner) &&
        ks_keep_name(scanner, &file->protocol_names, protocol.name.text) != KSYNC_NONE)
        (void)KS_KEEP(scanner, &m->protocols, protocol);
    skip_to_body(scanner);
    ksync__skip_bracket(scanner, "}");
}

void ksync__read_declarations(ks_module *module) {
    ks_scanner *scanner = module->scanner;
    last_file(module)->first_protocol = (uint32_t)module->protocols.count;
    while (!ks_at_end(scanner)) {
        if (ksync__accept(scanner, "module")) {
            read_module_name(module);
        } else if (KS_NEXT_IS_ANY(scanner, "import", "from")) {
            read_import(module);
        } else if (KS_NEXT_IS_ANY(scanner, "type", "data", "sig", "assert")) {
            skip_declaration(scanner);
        } else {
            find_protocol(module);
        }
        module->is_derailed =
            !ks_scanning(scanner) && module->protocols.count > last_file(module)->first_protocol;
    }
}

void ksync__open_module(ks_scanner *scanner, const ks_reading *reading, ks_module *module) {
    *module = (ks_module){scanner, reading, reading->draft, scanner->budget};
    if (ks_allocated(scanner, KS_FILL(scanner->budget, &module->files, 1, 0)))
        ksync__read_declarations(module);
}

void ksync__choose_protocol(ks_module *module) {
    ks_scanner *scanner = module->scanner;
    const char *wanted = module->reading->protocol;
    ks_nearest nearest;
    ks_token start = {.text = {scanner->text, 0}, .line = 1};
    if (!module->protocols.count)
        KS_MALFORMED(scanner, start, "the file defines no protocol");
    if (!ks_scanning(scanner))
        return;
    const ks_intern *names = &module->files.at->protocol_names;
    module->chosen = wanted ? ksync__intern_find(names, ks_slice_of(wanted)) : 0;
    for (size_t i = module->protocols.count; !wanted && i--;)
        module->chosen = module->protocols.at[i].is_aux ? module->chosen : (uint32_t)i;
    if (wanted && module->chosen == KSYNC_NONE)
        KS_MALFORMED(scanner, start, "the file has no protocol '%.*s'%s",
                     KS_QUOTE(ks_slice_of(wanted)),
                     ksync__advise(&nearest, ks_slice_of(wanted), names));
    else
        ksync__read_header(module, module->chosen);
}

static void declare(ks_scanner *scanner, ks_intern *names, const char *what) {
    ks_token name = ksync__expect_word(scanner, "a name");
    if (ksync__intern_find(names, name.text) != KSYNC_NONE)
        KS_MALFORMED(scanner, name, "%s '%.*s' is declared twice", what, KS_QUOTE(name.text));
    (void)ks_keep_name(scanner, names, name.text);
}

void ksync__read_header(ks_module *module, uint32_t index) {
    ks_scanner *scanner = module->scanner;
    ks_protocol *protocol = &module->protocols.at[index];
    ks_stand_in(module, index);
    module->draft->ignored |= protocol->is_timed ? KS_TIME_CONSTRAINTS : 0;
    if (protocol->refused.line)
        ksync__refuse(scanner, protocol->refused,
                      ks_token_is(protocol->refused, "explicit") ? "explicit connections"
                      : ks_token_is(protocol->refused, "local")  ? "local protocols"
                                                                 : "nested protocols");
    if (ks_intern_count(&protocol->roles)) {
        skip_to_body(scanner);
        return;
    }
    for (bool more = ksync__accept(scanner, "<") && !ksync__accept(scanner, ">"); more;) {
        if (!ksync__accept(scanner, "sig") && !ksync__accept(scanner, "type") &&
            !ksync__accept(scanner, "data"))
            ksync__expected(scanner, "'sig', 'type' or 'data'");
        declare(scanner, &protocol->parameters, "parameter");
        if (!(more = ksync__accept(scanner, ",")))
            ksync__expect(scanner, ">");
    }
    ksync__expect(scanner, "(");
    do {
        ksync__expect_plain(scanner, "role");
        declare(scanner, &protocol->roles, "role");
        ksync__refuse_role_family(scanner);
    } while (ksync__accept(scanner, ","));
    if (ks_next_is(scanner, ";") && !ks_token_is(ks_look_ahead(scanner), "role"))
        ksync__refuse(scanner, ks_look_ahead(scanner), "the new roles of nested protocols");
    if (!ksync__accept(scanner, ")"))
        ksync__missing(scanner, "',' or ')'");
    ksync__skip_remarks(scanner, &module->draft->ignored);
    if (!ks_next_is(scanner, "{"))
        ksync__expect_plain(scanner, "{");
}
