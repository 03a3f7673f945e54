/* What a text reads as. */
#ifndef READING_H
#define READING_H

#include "support/testing.h"

/* Every process with its initial state and transitions, then the notes. Frees the system. */
char *listing(ksync_system *system);

void assert_reads(const char *text, const char *expected);
void assert_refused(const char *text, ksync_status status, const char *expected);

/* `expected` has a line "LINE: MESSAGE" for each warning. */
void assert_warns(const char *text, const char *expected);

/* `start`, then `piece` so many times. The caller frees it. */
char *repeated(const char *start, const char *piece, size_t times);

#endif
