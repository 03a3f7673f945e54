/* JavaScript cannot make a C function pointer, so the callbacks that it supplies are named here. */
#include <libksync.h>
#include <stddef.h>

ksync_bool on_progress(void *data, uint64_t nodes, uint64_t lower_bound, uint64_t memory);
ksync_bool on_import(void *data, const char *module, const char **text, uint64_t *size);

ksync_status ksync_web_watch_progress(ksync_options *options) {
    return ksync_options_set_progress(options, on_progress, NULL);
}

ksync_status ksync_web_serve_imports(ksync_reader *reader) {
    return ksync_reader_set_importer(reader, on_import, NULL);
}
