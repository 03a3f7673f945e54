/* Messages as Scribble writes them: `label(x: T, U)`. Its role machines in DOT have them too. */
#ifndef KS_READ_SIGNATURE_H
#define KS_READ_SIGNATURE_H

#include "read/scanner.h"

#define KS_SIGNATURE_MARKS "(){}<>[];,.:@="

/* Puts it into `text` as "label(T,U)", or as "label" if it has no payload. */
void ksync__read_signature(ks_scanner *scanner, ks_text *text);

/* Fails with "WHAT are not supported". */
void ksync__refuse(ks_scanner *scanner, ks_token at, const char *what);

#endif
