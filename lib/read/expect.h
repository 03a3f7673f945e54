/* What must come next in a text, and the likely typing mistake if it does not. */
#ifndef KS_READ_EXPECT_H
#define KS_READ_EXPECT_H

#include "read/scanner.h"

/*
 * Fails with "expected WHAT, found ..." at the next token. Of what stands in single quotes in
 * `what`, it suggests a keyword that is near, and tells where a bracket that lacks its end opened.
 */
void ksync__expected(ks_scanner *scanner, const char *what);

/* The same for what belongs right after the last token, whose line is then the one to blame. */
void ksync__missing(ks_scanner *scanner, const char *what);

void ksync__expect(ks_scanner *scanner, const char *text);
ks_token ksync__expect_word(ks_scanner *scanner, const char *what);

/* If the scanner has just failed, asks whether `word` meant one of the quoted `keywords`. */
void ksync__suggest(ks_scanner *scanner, ks_token word, const char *keywords);

#endif
