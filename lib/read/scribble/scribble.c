/* Global protocols of Scribble and nuScr: find the protocols, parse, inline the calls, project. */
#include "read/scribble/passes.h"
#include "read/signature.h"

static void name_roles(ks_scanner *scanner, ks_reading *reading) {
    ks_module module;
    ksync__open_module(scanner, reading, &module);
    ksync__choose_protocol(&module);
    const ks_protocol *chosen = ks_scanning(scanner) ? &module.protocols.at[module.chosen] : NULL;
    for (uint32_t i = 0; chosen && i < ks_intern_count(&chosen->roles); i++)
        ks_add_process_at(scanner, chosen->name, reading->draft,
                          ks_intern_slice(&chosen->roles, i));
    ksync__probe_last_protocol(&module);
}

static void tell_of_others(const ks_module *module) {
    const ks_intern *names = &module->files.at->protocol_names;
    size_t others = 0;
    for (uint32_t i = 0; i < ks_intern_count(names); i++) {
        if (i == module->chosen || module->protocols.at[i].is_aux)
            continue;
        others++;
        if (!module->protocols.at[i].points.end)
            KS_WARN_AT(
                module->scanner, module->protocols.at[i].name, module->draft,
                "protocol '%s' was not read; choose it with --protocol, or add --all-protocols",
                ks_name(names, i));
    }
    if (others)
        KS_NOTE(module->scanner, module->draft,
                "read protocol %s, the first of %zu; choose another by its name (--protocol)",
                ks_name(names, module->chosen), others + 1);
}

/* The name that a text has in the system. */
static ks_slice message_named(const ks_module *module, uint32_t text) {
    ks_slice name = ks_intern_slice(&module->texts, text);
    size_t label = strcspn(name.at, "(");
    return (ks_slice){name.at, label && strcmp(name.at + label, "()") == 0 ? label : name.size};
}

/* Two texts can name one message, so this comes before the projection. */
static void unify_messages(ks_module *module, ks_points *points) {
    for (ks_point *point = points->at; point < KS_END(points) && ks_scanning(module->scanner);
         point++)
        if (ks_is_message(point))
            point->text =
                ks_keep_name(module->scanner, &module->texts, message_named(module, point->text));
}

static void hand_over(ks_module *module, ks_global *global) {
    ksync_system *draft = module->draft;
    for (ks_point *point = global->points.at; point < KS_END(&global->points); point++)
        point->text =
            ks_is_message(point)
                ? ksync__intern_find(&draft->messages, ks_intern_slice(&module->texts, point->text))
                : KSYNC_NONE;
    global->name = ksync__intern_add(NULL, &draft->protocol_names,
                                     module->protocols.at[module->chosen].name.text);
    if (!ks_allocated(module->scanner,
                      global->name != KSYNC_NONE && KS_PUSH(NULL, &draft->protocols, *global)))
        return;
    ksync__keep_block(global->points.at);
    ksync__keep_block(global->parts.first.at);
    ksync__keep_block(global->parts.to.at);
}

static void read_scribble(ks_scanner *scanner, ks_reading *reading) {
    ks_module module;
    ks_global global = {.first_process = reading->first_process};
    ks_indices origins = {0};
    ksync__open_module(scanner, reading, &module);
    ksync__choose_protocol(&module);
    if (ks_scanning(scanner)) {
        global.role_count = ks_intern_count(&module.protocols.at[module.chosen].roles);
        ksync__read_bodies(&module);
    }
    if (ks_scanning(scanner))
        ksync__inline_calls(&module, &global.points, &origins);
    unify_messages(&module, &global.points);
    if (ks_scanning(scanner))
        ksync__find_endless_loops(&module, &global);
    if (ks_scanning(scanner))
        ksync__warn_of_statements(&module, &global, &origins);
    KS_FREE(&origins);
    if (ks_scanning(scanner))
        ksync__project(&module, &global);
    for (uint32_t bit = 1; bit <= module.draft->ignored; bit *= 2)
        if (module.draft->ignored & bit)
            KS_NOTE(scanner, module.draft, "%s were ignored%s", ks_extension_name(bit),
                    bit == KS_ANNOTATIONS ? ", as nuScr does" : "");
    if (ks_scanning(scanner) && !reading->protocol)
        tell_of_others(&module);
    if (ks_scanning(scanner))
        hand_over(&module, &global);
    ksync__probe_last_protocol(&module);
}

/* If all are aux, the one that would be read is listed. */
void ksync__list_protocols(ks_scanner *scanner, ks_reading *reading, ks_text *names) {
    ks_module module;
    ksync__open_module(scanner, reading, &module);
    if (!module.protocols.count)
        ksync__choose_protocol(&module);
    for (uint32_t i = 0; ks_scanning(scanner) && i < module.protocols.count; i++)
        if (!module.protocols.at[i].is_aux)
            ksync__text_format(names, "%s\n", ks_name(&module.files.at->protocol_names, i));
    if (ks_scanning(scanner) && !names->bytes.count)
        ksync__text_format(names, "%s\n", ks_name(&module.files.at->protocol_names, 0));
    ksync__probe_last_protocol(&module);
}

const ks_format_reader ksync__scribble_reader = {
    {{"//"}, KS_FLAT_BLOCKS, KS_SIGNATURE_MARKS, .ml_comments = true, .strings = true},
    name_roles,
    read_scribble};
