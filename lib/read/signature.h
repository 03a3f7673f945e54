/* Messages as Scribble writes them: `label(x: T, U)`. Its role machines in DOT have them too. */
#ifndef KS_READ_SIGNATURE_H
#define KS_READ_SIGNATURE_H

#include "read/expect.h"

#define KS_SIGNATURE_MARKS "(){}<>[];,.:@="

/*
 * Puts it into `text` as "label(T,U)", or as "label" if it has no payload. Refinements are skipped
 * and set `*is_refined`, or are refused if that is NULL.
 */
void ksync__read_signature(ks_scanner *scanner, ks_text *text, bool *is_refined);

/* Skips from the next token, which opens a bracket, to after the mark that closes it. */
void ksync__skip_bracket(ks_scanner *scanner, const char *closing);

/* Fails with "WHAT are not supported". */
void ksync__refuse(ks_scanner *scanner, ks_token at, const char *what);

#endif
