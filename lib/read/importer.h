/* Finds the text of a module that a Scribble file imports. */
#ifndef KS_READ_IMPORTER_H
#define KS_READ_IMPORTER_H

#include "model/warnings.h"

typedef struct {
    ks_intern paths; /* each is a folder, or several with colons between them */
    ksync_import_callback callback;
    void *data;
    ksync_file_callback watcher;
    void *watcher_data;
} ks_importer;

typedef struct {
    const ks_importer *importer;
    const char *path; /* of the file that was given, or NULL for text from memory */
    ks_slice module;  /* the name that this file declares */
} ks_import_origin;

/*
 * Asks the callback, and then looks below the root of that file and in the folders. It gives the
 * name of the file and its bytes; the first stays empty if there is no such module.
 */
ksync_status ksync__fetch_module(ks_import_origin origin, const char *wanted, ks_text *name,
                                 ks_text *bytes, ksync_error **error);

/* Adds a warning for each folder that does not exist. False for lack of memory. */
bool ksync__warn_of_folders(const ks_importer *importer, ks_warnings *warnings);

#endif
