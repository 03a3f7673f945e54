/* Notes and warnings in JSON, which results and conversions both have. */
#ifndef KS_WRITE_REPORT_REMARKS_H
#define KS_WRITE_REPORT_REMARKS_H

#include "model/warnings.h"
#include "write/report/page.h"

void ksync__store_notes(ks_page *page, const ks_intern *notes);

/* Adds to an array that is open. */
void ksync__store_warnings(ks_page *page, const ks_warnings *warnings, const ks_intern *files);

#endif
