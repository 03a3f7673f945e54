/* Finds the name that a slip of the finger could have turned into another. */
#ifndef KS_SUPPORT_NEAREST_H
#define KS_SUPPORT_NEAREST_H

#include "support/text.h"

enum {
    KS_LONGEST_COMPARED = 64
};

/* Zeroed but for `wanted`, it has no suggestion yet. */
typedef struct {
    ks_slice wanted;
    const char *best;
    size_t distance;
    char advice[KS_LONGEST_COMPARED + sizeof "; did you mean ''?"];
} ks_nearest;

/* `name` must end with a NUL and outlive `nearest`. The first of equally near names wins. */
void ksync__consider_name(ks_nearest *nearest, ks_slice name);
void ksync__consider_names(ks_nearest *nearest, const ks_intern *names);

/* "; did you mean 'NAME'?", or "" if no name is near. */
const char *ksync__advice(ks_nearest *nearest);

/* The same for a whole table. `scratch` holds the text. */
const char *ksync__advise(ks_nearest *scratch, ks_slice wanted, const ks_intern *names);

#endif
