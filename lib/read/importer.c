#include "read/importer.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "read/decode.h"
#include "read/file.h"

/* Cuts off the last part, and gives it. */
static ks_slice pop_part(ks_slice *whole, char mark) {
    size_t end = whole->size;
    while (whole->size && whole->at[whole->size - 1] != mark)
        whole->size--;
    ks_slice part = {whole->at + whole->size, end - whole->size};
    whole->size -= whole->size > 0;
    return part;
}

/* Module a.b.M lies two folders below its root, but only if those really are called a and b. */
static size_t depth_of(const char *folder, ks_slice module) {
    char real[PATH_MAX];
    size_t depth = 0;
    if (!realpath(folder, real))
        return 0;
    ks_slice rest = ks_slice_of(real);
    for ((void)pop_part(&module, '.'); module.size; depth++)
        if (!ks_slice_equal(pop_part(&module, '.'), pop_part(&rest, '/')))
            return 0;
    return depth;
}

/* It ends with a slash, or is empty. Parts are dropped where the path has them, so names stay
 * short. */
static void find_root(ks_import_origin origin, ks_text *root) {
    const char *slash = strrchr(origin.path, '/');
    ksync__text_add_slice(root,
                          (ks_slice){origin.path, slash ? (size_t)(slash + 1 - origin.path) : 0});
    size_t depth = depth_of(slash ? ksync__text_string(root) : ".", origin.module);
    ks_slice module = origin.module;
    for ((void)pop_part(&module, '.'); depth && root->bytes.count; depth--) {
        ks_slice rest = {root->bytes.at, root->bytes.count - 1};
        ks_slice part = pop_part(&rest, '/');
        if (!ks_slice_equal(part, pop_part(&module, '.')))
            break;
        root->bytes.count -= part.size + 1;
    }
    while (depth--)
        ksync__text_add(root, "../");
}

/* `path` holds a folder, and then the file's name or nothing. */
static bool look_in(ks_text *path, const char *wanted) {
    static const char *const extensions[] = {".scr", ".nuscr"};
    for (; *wanted; wanted++)
        ksync__text_add_char(path, (char)(*wanted == '.' ? '/' : *wanted));
    for (size_t i = 0, stem = path->bytes.count; i < KS_COUNT_OF(extensions) && !path->failed;
         i++) {
        struct stat about;
        path->bytes.count = stem;
        ksync__text_add(path, extensions[i]);
        if (stat(ksync__text_string(path), &about) == 0 && S_ISREG(about.st_mode))
            return true;
    }
    ks_text_clear(path);
    return false;
}

static bool is_folder(ks_slice name) {
    char path[PATH_MAX];
    struct stat about;
    return name.size < sizeof path &&
           snprintf(path, sizeof path, "%.*s", (int)name.size, name.at) > 0 &&
           stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

typedef struct {
    const ks_intern *paths;
    uint32_t next;
    const char *rest; /* of the path at hand */
    ks_slice folder;
    bool exists;
} folder_walk;

/* A colon ends a folder's name, unless one with a longer name exists. Empty names are skipped. */
static bool next_folder(folder_walk *walk) {
    do {
        bool is_done = !walk->rest || !*walk->rest;
        if (is_done && walk->next == ks_intern_count(walk->paths))
            return false;
        const char *start = is_done ? ks_name(walk->paths, walk->next++) : walk->rest;
        ks_slice longest = ks_slice_of(start);
        while (longest.size && !is_folder(longest))
            (void)pop_part(&longest, ':');
        walk->exists = longest.size > 0;
        walk->folder = walk->exists ? longest : (ks_slice){start, strcspn(start, ":")};
        walk->rest = start + walk->folder.size + (start[walk->folder.size] == ':');
    } while (!walk->folder.size);
    return true;
}

bool ksync__warn_of_folders(const ks_importer *importer, ks_warnings *warnings) {
    bool ok = true;
    for (folder_walk walk = {&importer->paths}; ok && next_folder(&walk);) {
        ks_text raw = {0};
        ks_text name = {0};
        ksync__text_add_slice(&raw, walk.folder);
        ksync__add_printable(&name, ksync__text_string(&raw));
        const char *shown = ksync__text_string(&name);
        ok = !raw.failed && !name.failed &&
             (walk.exists ||
              ksync__warn(warnings, KS_NOWHERE, "the import folder '%s' does not exist", shown));
        ksync__text_release(&raw);
        ksync__text_release(&name);
    }
    return ok;
}

ksync_status ksync__fetch_module(ks_import_origin origin, const char *wanted, ks_text *name,
                                 ks_text *bytes, ksync_error **error) {
    const ks_importer *importer = origin.importer;
    const char *text = NULL;
    uint64_t size = 0;
    if (importer->callback && importer->callback(importer->data, wanted, &text, &size) && text) {
        ksync_status status = ksync__check_input_size(size, error);
        ksync__text_add(name, wanted);
        ksync__text_add_slice(bytes, (ks_slice){text, status == KSYNC_OK ? (size_t)size : 0});
        return status != KSYNC_OK ? status
                                  : ks_outcome(bytes->budget, !name->failed && !bytes->failed);
    }
    bool found = false;
    if (origin.path) {
        find_root(origin, name);
        found = look_in(name, wanted);
    }
    for (folder_walk walk = {&importer->paths}; !found && next_folder(&walk);) {
        ksync__text_add_slice(name, walk.folder);
        ksync__text_add(name, walk.folder.at[walk.folder.size - 1] == '/' ? "" : "/");
        found = look_in(name, wanted);
    }
    if (found && importer->watcher)
        importer->watcher(importer->watcher_data, ksync__text_string(name));
    return found ? ksync__load_file(ksync__text_string(name), bytes, error)
                 : ks_outcome(NULL, !name->failed);
}
