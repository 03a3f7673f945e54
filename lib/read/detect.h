#ifndef KS_READ_DETECT_H
#define KS_READ_DETECT_H

#include "read/readers.h"

/* The reader of a format, or of the one that the text has. If it has none, one that says so. */
const ks_format_reader *ksync__reader_for(ksync_format format, const char *text);

#endif
