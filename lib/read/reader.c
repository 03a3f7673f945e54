/* From files or bytes to a system: decodes each, tells its format and runs its reader. */
#include <stdlib.h>

#include "read/file.h"
#include "read/readers.h"
#include "support/options.h"

typedef struct {
    ks_text name, path, text; /* all end with a NUL; the path is empty for text from memory */
    const ks_format_reader *format;
    bool legacy;
} source;

struct ksync_reader {
    KS_VECTOR(source) sources;
    ks_text protocol;
    ks_importer importer;
    ksync_options limits; /* for adding */
    bool has_limits;
};

static const char *string_or_null(const ks_text *text) {
    return text->bytes.count ? text->bytes.at : NULL;
}

static ksync_status blame(const char *file, ksync_status status, ksync_error **error) {
    if (ks_finish(error, status) != KSYNC_OK && error)
        ksync__place_error(error, file, ksync_error_line(*error), ksync_error_column(*error));
    return status;
}

static void release_source(source *file) {
    ksync__text_release(&file->name);
    ksync__text_release(&file->path);
    ksync__text_release(&file->text);
}

/* The texts that a reader holds count towards the memory limit. */
static ks_budget *start_budget(const ksync_reader *reader, const ksync_options *options,
                               ks_budget *budget) {
    if (!options)
        return NULL;
    ksync__budget_start(budget, options);
    for (size_t i = 0; i < reader->sources.count; i++)
        budget->memory += reader->sources.at[i].text.bytes.capacity;
    return budget;
}

/* The bytes are those of the file `name` if `bytes` is NULL and `size` is not 0. */
static ksync_status add_source(ksync_reader *reader, const char *name, const char *bytes,
                               uint64_t size, ksync_format format, ksync_error **error) {
    if (format < KSYNC_FORMAT_DETECT || format > KSYNC_FORMAT_DOT)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "unknown format %d", format);
    ks_budget own;
    ks_budget *budget = start_budget(reader, reader->has_limits ? &reader->limits : NULL, &own);
    source file = {.text.budget = budget};
    ks_text loaded = {.budget = budget};
    ksync__add_printable(&file.name, name ? name : "");
    (void)ksync__text_string(&file.name);
    ksync__text_add(&file.path, !bytes && size ? name : "");
    (void)ksync__text_string(&file.path);
    if (file.name.failed || file.path.failed) {
        release_source(&file);
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    }
    ksync_status status = KSYNC_OK;
    if (!bytes && size) {
        status = ksync__load_file(name, &loaded, error);
        bytes = loaded.bytes.at;
        size = loaded.bytes.count;
    }
    if (status == KSYNC_OK)
        status = ksync__decode(bytes, size, &file.text, &file.legacy, error);
    ksync__text_release(&loaded);
    ksync__budget_hand_over(budget);
    file.text.budget = NULL;
    if (status == KSYNC_OK) {
        file.format = ksync__reader_for(format, file.text.bytes.at);
        status = ks_outcome(NULL, KS_PUSH(NULL, &reader->sources, file));
    }
    if (blame(string_or_null(&file.name), status, error) != KSYNC_OK)
        release_source(&file);
    return status;
}

static ksync_status run_pass(const source *file, bool naming, ks_reading *reading,
                             ksync_error **error) {
    const char *name = string_or_null(&file->name);
    ks_intern *files = &reading->draft->files;
    ks_scanner scanner = ksync__scan(&file->format->syntax, file->text.bytes.at, error);
    ks_token start = {.text = {scanner.text, 0}};
    bool was_misnamed = reading->is_misnamed;
    reading->path = string_or_null(&file->path);
    ks_budget scope = ks_scope_of(reading->draft->budget);
    scanner.budget = &scope;
    scanner.file = name ? ksync__text_intern(&file->name, files) : KSYNC_NONE;
    (void)ks_allocated(&scanner, !name || scanner.file != KSYNC_NONE);
    if (ks_at_end(&scanner))
        KS_MALFORMED(&scanner, start, "the file is empty: it defines no process");
    else if (!naming)
        file->format->read(&scanner, reading);
    else if (file->format->name_processes)
        file->format->name_processes(&scanner, reading);
    else if (reading->file_count > 1)
        ks_reject_joining(&scanner, start);
    ksync__budget_end(&scope);
    if (!naming && file->legacy)
        KS_NOTE(&scanner, reading->draft, "%s is not Unicode, so it was read as Windows-1252",
                reading->file_count > 1 && name ? name : "the file");
    bool is_misnamed = !was_misnamed && reading->is_misnamed && ks_scanning(&scanner);
    /* Marks that were saved in some other code page are the likely cause. */
    if (file->legacy && (is_misnamed || scanner.status == KSYNC_ERROR_INPUT))
        ksync__extend_error(is_misnamed ? &reading->misnamed : error,
                            " (the file is not Unicode, so it was read as Windows-1252)");
    if (is_misnamed)
        (void)blame(name, KSYNC_ERROR_INPUT, &reading->misnamed);
    return blame(scanner.file < ks_intern_count(files) ? ks_name(files, scanner.file) : name,
                 scanner.status, error);
}

static ksync_status read_sources(const ksync_reader *reader, ks_budget *budget, ksync_system *draft,
                                 ksync_error **error) {
    ks_reading reading = {draft, string_or_null(&reader->protocol), reader->sources.count,
                          &reader->importer};
    ks_indices first_process = {0};
    ksync_status status = ks_outcome(NULL, KS_FILL(NULL, &first_process, reader->sources.count, 0));
    draft->budget = budget;
    draft->own_queues = KSYNC_QUEUES_PAIRS;
    bool has_protocols = false;
    for (const source *file = reader->sources.at; file < KS_END(&reader->sources); file++) {
        has_protocols |= file->format == &ksync__scribble_reader;
        reading.has_role_g |= file->format == &ksync__role_machine_reader &&
                              ksync__mentions_role_g(file->text.bytes.at);
    }
    if (status == KSYNC_OK && reading.protocol && !has_protocols)
        status = KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                         "only a Scribble file has protocols to choose from");
    if (status == KSYNC_OK)
        status = ks_outcome(NULL, ksync__warn_of_folders(&reader->importer, &draft->warnings));
    for (size_t i = 0; status == KSYNC_OK && i < reader->sources.count; i++) {
        first_process.at[i] = ks_process_count(draft);
        status = run_pass(&reader->sources.at[i], true, &reading, error);
    }
    for (size_t i = 0; status == KSYNC_OK && i < reader->sources.count; i++) {
        reading.first_process = first_process.at[i];
        status = run_pass(&reader->sources.at[i], false, &reading, error);
    }
    KS_FREE(&first_process);
    if (status == KSYNC_OK && reading.is_misnamed) {
        status = KSYNC_ERROR_INPUT;
        KS_GIVE(error, reading.misnamed);
        reading.misnamed = error ? NULL : reading.misnamed;
    }
    ksync_error_free(reading.misnamed);
    return status != KSYNC_OK ? status : ks_outcome(budget, ksync__draft_seal(draft));
}

static void release_reader(ksync_reader *reader) {
    for (size_t i = 0; i < reader->sources.count; i++)
        release_source(&reader->sources.at[i]);
    KS_FREE(&reader->sources);
    ksync__text_release(&reader->protocol);
    ksync__intern_release(&reader->importer.paths);
}

ksync_status ksync_reader_new(ksync_reader **reader) {
    KS_REQUIRE(reader);
    *reader = calloc(1, sizeof **reader);
    return ks_outcome(NULL, *reader);
}

void ksync_reader_free(ksync_reader *reader) {
    if (reader)
        release_reader(reader);
    free(reader);
}

ksync_status ksync_reader_add_text(ksync_reader *reader, const char *name, const char *text,
                                   uint64_t size, ksync_format format, ksync_error **error) {
    KS_REQUIRE(ks_are_given(reader && (text || !size), error));
    return add_source(reader, name, text, size, format, error);
}

ksync_status ksync_reader_add_file(ksync_reader *reader, const char *path, ksync_format format,
                                   ksync_error **error) {
    KS_REQUIRE(ks_are_given(reader && path, error));
    return add_source(reader, path, NULL, 1, format, error);
}

ksync_status ksync_reader_set_limits(ksync_reader *reader, const ksync_options *options) {
    KS_REQUIRE(reader);
    reader->limits = *ks_options_or_default(options);
    reader->limits.capacities = NULL;
    reader->has_limits = options != NULL;
    return KSYNC_OK;
}

ksync_status ksync_reader_set_protocol(ksync_reader *reader, const char *name) {
    KS_REQUIRE(reader);
    ks_text text = {0};
    ksync__add_printable(&text, name ? name : "");
    (void)ksync__text_string(&text);
    bool ok = !text.failed;
    ksync__text_release(ok ? &reader->protocol : &text);
    if (ok)
        reader->protocol = text;
    return ks_outcome(NULL, ok);
}

ksync_status ksync_reader_add_import_path(ksync_reader *reader, const char *folder) {
    KS_REQUIRE(reader && folder);
    return ks_outcome(NULL, ksync__intern_add(NULL, &reader->importer.paths,
                                              ks_slice_of(*folder ? folder : ".")) != KSYNC_NONE);
}

ksync_status ksync_reader_set_importer(ksync_reader *reader, ksync_import_callback callback,
                                       void *data) {
    KS_REQUIRE(reader);
    reader->importer.callback = callback;
    reader->importer.data = data;
    return KSYNC_OK;
}

ksync_status ksync_reader_watch_imports(ksync_reader *reader, ksync_file_callback callback,
                                        void *data) {
    KS_REQUIRE(reader);
    reader->importer.watcher = callback;
    reader->importer.watcher_data = data;
    return KSYNC_OK;
}

ksync_status ksync_reader_protocols(const ksync_reader *reader, char **names, ksync_error **error) {
    KS_GIVE(names, NULL);
    KS_REQUIRE(ks_are_given(reader && names, error));
    ks_text lines = {0};
    ksync_status status = KSYNC_OK;
    for (size_t i = 0; status == KSYNC_OK && i < reader->sources.count; i++) {
        const source *file = &reader->sources.at[i];
        if (file->format != &ksync__scribble_reader)
            continue;
        ks_budget budget;
        ks_scanner scanner = ksync__scan(&file->format->syntax, file->text.bytes.at, error);
        ks_budget scope =
            ks_scope_of(start_budget(reader, reader->has_limits ? &reader->limits : NULL, &budget));
        scanner.budget = &scope;
        ksync__list_protocols(&scanner, &(ks_reading){&(ksync_system){0}}, &lines);
        ksync__budget_end(&scope);
        status = blame(string_or_null(&file->name), scanner.status, error);
    }
    if (status == KSYNC_OK)
        status = ksync__text_finish(&lines, names);
    ksync__text_release(&lines);
    return ks_finish(error, status);
}

ksync_status ksync_reader_read(const ksync_reader *reader, const ksync_options *options,
                               ksync_system **system, ksync_error **error) {
    KS_GIVE(system, NULL);
    KS_REQUIRE(ks_are_given(reader && system, error));
    if (!reader->sources.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "there is no file to read");
    ks_budget own;
    ks_budget *budget = start_budget(reader, options, &own);
    ksync_system *draft = calloc(1, sizeof *draft);
    ksync_status status =
        draft ? read_sources(reader, budget, draft, error) : KSYNC_ERROR_NO_MEMORY;
    ksync__budget_hand_over(budget);
    if (status == KSYNC_OK)
        *system = draft;
    else
        ksync_system_free(draft);
    return ks_finish(error, status);
}

static ksync_status read_only_source(ksync_reader *reader, ksync_status added,
                                     ksync_system **system, ksync_error **error) {
    KS_GIVE(system, NULL);
    ksync_status status =
        added == KSYNC_OK ? ksync_reader_read(reader, NULL, system, error) : added;
    release_reader(reader);
    return status;
}

ksync_status ksync_system_parse(const char *text, uint64_t size, ksync_format format,
                                ksync_system **system, ksync_error **error) {
    ksync_reader reader = {0};
    return read_only_source(
        &reader, ksync_reader_add_text(&reader, NULL, text, size, format, error), system, error);
}

ksync_status ksync_system_read_file(const char *path, ksync_format format, ksync_system **system,
                                    ksync_error **error) {
    ksync_reader reader = {0};
    return read_only_source(&reader, ksync_reader_add_file(&reader, path, format, error), system,
                            error);
}
