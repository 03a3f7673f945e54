/* Which protocol a call means. An imported file is opened when the first call needs it. */
#include "read/scribble/passes.h"

static bool ends_with_name(ks_slice whole, ks_slice end) {
    return whole.size >= end.size &&
           ks_slice_equal((ks_slice){whole.at + whole.size - end.size, end.size}, end) &&
           (whole.size == end.size || whole.at[whole.size - end.size - 1] == '.');
}

/* Leaves the scanner in the new file if that has an error. */
static void open_file(ks_module *m, ks_text *path, const ks_text *bytes, ksync_status status) {
    ks_scanner *scanner = m->scanner;
    ks_scanner before = *scanner;
    ks_text *contents = &m->files.at[m->files.count - 1].contents;
    uint32_t file = ksync__intern_printable(NULL, &m->draft->files, ksync__text_string(path));
    if (!ks_allocated(scanner, file != KSYNC_NONE && !path->failed))
        return;
    if (status == KSYNC_OK)
        status = ksync__decode(bytes->bytes.at, bytes->bytes.count, contents, NULL, scanner->error);
    *scanner =
        ksync__scan(&before.syntax, status == KSYNC_OK ? contents->bytes.at : "", before.error);
    scanner->budget = before.budget;
    scanner->file = file;
    scanner->status = status == KSYNC_OK ? scanner->status : status;
    ksync__read_declarations(m);
    if (ks_scanning(scanner))
        *scanner = before;
}

/* An error takes the place of the warnings, so it repeats one that may explain it. */
static void reject_import(ks_module *m, ks_token at, ks_slice wanted) {
    ks_warnings missing = {0};
    if (ks_allocated(m->scanner, ksync__warn_of_folders(m->reading->importer, &missing)))
        KS_MALFORMED(m->scanner, at,
                     "the imported module '%.*s' was not found; name the folder that its path "
                     "starts from (--import-path)%s%s",
                     KS_QUOTE(wanted), missing.all.count ? "; " : "",
                     missing.all.count ? ks_name(&missing.messages, 0) : "");
    ksync__warnings_release(&missing);
}

/* A name becomes a path part by part, so none may lead elsewhere. */
static uint32_t find_file(ks_module *m, ks_token at, ks_slice wanted) {
    ks_scanner *scanner = m->scanner;
    for (uint32_t i = 0; i < m->files.count; i++)
        if (ks_slice_equal(ks_text_slice(&m->files.at[i].name), wanted))
            return i;
    if (!KS_KEEP(
            scanner, &m->files,
            (ks_module_file){.name.budget = scanner->budget, .contents.budget = scanner->budget}))
        return 0;
    ks_text *own_name = &m->files.at[m->files.count - 1].name;
    ksync__text_add_slice(own_name, wanted);
    const char *name = ksync__text_string(own_name);
    if (strpbrk(name, "/\\"))
        KS_MALFORMED(scanner, at, "the name of a module cannot hold a slash, but '%.*s' does",
                     KS_QUOTE(wanted));
    ks_import_origin origin = {m->reading->importer, m->reading->path,
                               ks_text_slice(&m->files.at->name)};
    ks_text path = {0};
    ks_text bytes = {.budget = scanner->budget};
    ksync_status status = ks_allocated(scanner, !own_name->failed)
                              ? ksync__fetch_module(origin, name, &path, &bytes, scanner->error)
                              : KSYNC_OK;
    if (path.bytes.count)
        open_file(m, &path, &bytes, status);
    else if (ksync__step(scanner, at, status))
        reject_import(m, at, wanted);
    ksync__text_release(&path);
    ksync__text_release(&bytes);
    return (uint32_t)m->files.count - 1;
}

/* What was skipped may have held the name that is missing. */
static void blame_stray_word(ks_module *m, const ks_module_file *file) {
    if (ks_scanning(m->scanner) && file->expected) {
        *m->scanner = file->stray;
        ksync__missing(m->scanner, file->expected);
    }
}

/* Gives the full name of a module, which may also go by its last parts if only one import ends so.
 */
static ks_slice module_named(ks_module *m, uint32_t index, ks_token at, ks_slice name) {
    const ks_module_file *file = &m->files.at[index];
    uint32_t alias = ksync__intern_find(&file->aliases, name);
    if (alias == KSYNC_NONE && ends_with_name(ks_text_slice(&file->name), name))
        return ks_text_slice(&file->name);
    uint32_t matches = alias != KSYNC_NONE;
    for (uint32_t i = matches ? 0 : ks_intern_count(&file->aliases); i--;) {
        bool fits = *ks_name(&file->aliases, i) != '.' &&
                    ends_with_name(ks_intern_slice(&file->aliases, i), name);
        matches += fits;
        alias = fits ? i : alias;
    }
    if (matches == 1)
        return ks_intern_slice(&m->texts, file->meanings.at[alias].text);
    blame_stray_word(m, file);
    KS_MALFORMED(m->scanner, at,
                 matches ? "several imported modules are called '%.*s': write the full name"
                         : "the file does not import module '%.*s'",
                 KS_QUOTE(name));
    return name;
}

static uint32_t look_up(ks_module *m, uint32_t index, ks_token at, ks_slice whole) {
    size_t dot = whole.size;
    while (dot && whole.at[dot - 1] != '.')
        dot--;
    ks_slice name = {whole.at + dot, whole.size - dot};
    ks_slice module = dot ? module_named(m, index, at, (ks_slice){whole.at, dot - 1}) : name;
    index = dot && ks_scanning(m->scanner) ? find_file(m, at, module) : index;
    const ks_module_file *file = &m->files.at[index];
    uint32_t found = ksync__intern_find(&file->protocol_names, name);
    ks_nearest nearest;
    if (found == KSYNC_NONE)
        blame_stray_word(m, file);
    if (found == KSYNC_NONE)
        KS_MALFORMED(m->scanner, at, "%s%.*s%s has no protocol '%.*s'%s",
                     dot ? "module '" : "the file", dot ? (int)module.size : 0, module.at,
                     dot ? "'" : "", KS_QUOTE(name),
                     ksync__advise(&nearest, name, &file->protocol_names));
    return file->first_protocol + found;
}

uint32_t ksync__read_callee(ks_module *module, uint32_t caller) {
    uint32_t index = module->protocols.at[caller].file;
    const ks_module_file *file = &module->files.at[index];
    ks_token start = module->scanner->token;
    ks_text name = {0};
    ks_text member = {0};
    (void)ksync__read_qualified(module->scanner, &name);
    ksync__text_format(&member, ".%s", ksync__text_string(&name));
    uint32_t alias = ksync__intern_find(&file->protocol_names, ks_text_slice(&name)) == KSYNC_NONE
                         ? ksync__intern_find(&file->aliases, ks_text_slice(&member))
                         : KSYNC_NONE;
    uint32_t callee =
        !ks_allocated(module->scanner, !name.failed && !member.failed)
            ? 0
            : look_up(module, index, start,
                      alias == KSYNC_NONE
                          ? ks_text_slice(&name)
                          : ks_intern_slice(&module->texts, file->meanings.at[alias].text));
    ksync__text_release(&name);
    ksync__text_release(&member);
    return callee;
}
