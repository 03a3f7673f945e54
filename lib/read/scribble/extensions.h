/* What dialects add to Scribble: some of it can be ignored, and the rest is refused by its name. */
#ifndef KS_READ_SCRIBBLE_EXTENSIONS_H
#define KS_READ_SCRIBBLE_EXTENSIONS_H

#include "read/scanner.h"

/* Skips annotations, refinements in brackets and time constraints, and adds their ks_extension
 * bits. */
void ksync__skip_remarks(ks_scanner *scanner, uint32_t *ignored);

void ksync__refuse_extension(ks_scanner *scanner);

/* After the name of a role. */
void ksync__refuse_role_family(ks_scanner *scanner);

/* As ksync__expect(), but names an extension that stands there instead. */
void ksync__expect_plain(ks_scanner *scanner, const char *text);

#endif
