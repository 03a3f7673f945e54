/* Global protocols of Scribble and nuScr: find the protocols, parse, inline the calls, project. */
#include "read/scribble/bodies.h"
#include "read/scribble/inlining.h"
#include "read/scribble/projection.h"
#include "read/signature.h"

static void name_roles(ks_scanner *scanner, ks_reading *reading) {
    ks_module module;
    ksync__open_module(scanner, reading, &module);
    const ks_protocol *chosen = ks_scanning(scanner) ? &module.protocols.at[module.chosen] : NULL;
    for (uint32_t i = 0; chosen && i < ks_intern_count(&chosen->roles); i++)
        ks_add_process_at(scanner, chosen->name, reading->draft,
                          ks_intern_slice(&chosen->roles, i));
    ksync__module_release(&module);
}

static void note_choice(const ks_module *module) {
    size_t others = 0;
    for (size_t i = 0; i < module->protocols.count; i++)
        others += i != module->chosen && !module->protocols.at[i].is_aux;
    if (!others)
        return;
    ks_text note = {0};
    ksync__text_format(
        &note, "read protocol %s, the first of %zu; choose another by its name (--protocol)",
        ks_name(&module->protocol_names, module->chosen), others + 1);
    ks_add_note(module->scanner, module->draft, &note);
}

static void read_scribble(ks_scanner *scanner, ks_reading *reading) {
    ks_module module;
    ks_points points = {0};
    ksync__open_module(scanner, reading, &module);
    if (ks_scanning(scanner))
        ksync__read_bodies(&module);
    if (ks_scanning(scanner))
        ksync__inline_calls(&module, &points);
    if (ks_scanning(scanner))
        ksync__project(&module, &points, reading->first_process);
    if (ks_scanning(scanner) && !reading->protocol)
        note_choice(&module);
    KS_RELEASE(scanner->budget, &points);
    ksync__module_release(&module);
}

const ks_format_reader *ksync__scribble_reader(void) {
    static const ks_format_reader format = {
        {{"//"}, KS_FLAT_BLOCKS, KS_SIGNATURE_MARKS, .ml_comments = true, .strings = true},
        name_roles,
        read_scribble};
    return &format;
}
