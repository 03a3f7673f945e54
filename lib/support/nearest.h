/* Finds the name that a slip of the finger could have turned into another. */
#ifndef KS_SUPPORT_NEAREST_H
#define KS_SUPPORT_NEAREST_H

#include "support/text.h"

enum {
    KS_LONGEST_COMPARED = 64,
    KS_MOST_CODES_SHOWN = 4
};

/* Zeroed but for `wanted`, it has no suggestion yet. */
typedef struct {
    ks_slice wanted;
    const char *best;
    size_t distance;
    char advice[KS_LONGEST_COMPARED +
                sizeof "; it differs from '' only in its code points: against" +
                sizeof " U+10FFFF" * 2 * KS_MOST_CODES_SHOWN];
} ks_nearest;

/* `name` must end with a NUL and outlive `nearest`. The first of equally near names wins. */
void ksync__consider_name(ks_nearest *nearest, ks_slice name);
void ksync__consider_names(ks_nearest *nearest, const ks_intern *names);

/* The code points, if the nearest name looks the same, as two spellings of an accent do; else NULL.
 */
const char *ksync__look_alike_advice(ks_nearest *nearest);

/* That, or "; did you mean 'NAME'?", or "" if no name is near. */
const char *ksync__advice(ks_nearest *nearest);

/* The same for a whole table. `scratch` holds the text. */
const char *ksync__advise(ks_nearest *scratch, ks_slice wanted, const ks_intern *names);

/* Of the words in single quotes in `keywords`, the one that `word` nearly is; else nothing. */
ks_slice ksync__nearest_keyword(ks_slice word, const char *keywords);

#endif
