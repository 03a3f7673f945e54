#include "support/nearest.h"

#include <stdio.h>

static bool same_letter(char a, char b) {
    return a == b || ((a ^ b) == 'a' - 'A' && (a | b) >= 'a' && (a | b) <= 'z');
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours. Case is free. */
static size_t edit_distance(ks_slice a, ks_slice b) {
    size_t rows[3][KS_LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= a.size; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b.size; j++) {
            row[j] = i + j;
            if (i && j)
                row[j] = least(least(above[j], row[j - 1]) + 1,
                               above[j - 1] + !same_letter(a.at[i - 1], b.at[j - 1]));
            if (i > 1 && j > 1 && a.at[i - 1] == b.at[j - 2] && a.at[i - 2] == b.at[j - 1])
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a.size % 3][b.size];
}

void ksync__consider_name(ks_nearest *nearest, ks_slice name) {
    size_t shorter = least(name.size, nearest->wanted.size);
    size_t longer = name.size + nearest->wanted.size - shorter;
    size_t allowed = least(longer / 3, 3);
    if (longer > KS_LONGEST_COMPARED || longer - shorter > allowed ||
        ks_slice_equal(name, nearest->wanted))
        return;
    size_t distance = edit_distance(nearest->wanted, name);
    if (distance <= allowed && (!nearest->best || distance < nearest->distance)) {
        nearest->best = name.at;
        nearest->distance = distance;
    }
}

void ksync__consider_names(ks_nearest *nearest, const ks_intern *names) {
    for (uint32_t i = 0; i < ks_intern_count(names); i++)
        ksync__consider_name(nearest, ks_intern_slice(names, i));
}

const char *ksync__advice(ks_nearest *nearest) {
    if (!nearest->best)
        return "";
    (void)snprintf(nearest->advice, sizeof nearest->advice, "; did you mean '%s'?", nearest->best);
    return nearest->advice;
}

const char *ksync__advise(ks_nearest *scratch, ks_slice wanted, const ks_intern *names) {
    *scratch = (ks_nearest){.wanted = wanted};
    ksync__consider_names(scratch, names);
    return ksync__advice(scratch);
}
