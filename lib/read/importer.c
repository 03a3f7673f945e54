#include "read/importer.h"

#include <limits.h>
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
    for (uint32_t i = 0; !found && i < ks_intern_count(&importer->folders); i++) {
        ks_slice folder = ks_intern_slice(&importer->folders, i);
        ksync__text_format(name, "%s%s", folder.at, folder.at[folder.size - 1] == '/' ? "" : "/");
        found = look_in(name, wanted);
    }
    return found ? ksync__load_file(ksync__text_string(name), bytes, error)
                 : ks_outcome(NULL, !name->failed);
}
