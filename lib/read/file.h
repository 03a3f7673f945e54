#ifndef KS_READ_FILE_H
#define KS_READ_FILE_H

#include "support/text.h"

/* Waits for a pipe, and fills `contents`, only within the budget of that text. */
ksync_status ksync__load_file(const char *path, ks_text *contents, ksync_error **error);

#endif
