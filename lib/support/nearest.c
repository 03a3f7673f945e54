#include "support/nearest.h"

#include <stdio.h>

#include "support/utf8.h"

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

/* Accents, the parts of a Korean syllable, and what has no width: all join the letter before. */
static bool joins(uint32_t code) {
    static const uint32_t ranges[][2] = {
        {0xad, 0xad},     {0x300, 0x36f},   {0x1160, 0x11ff}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
        {0x200c, 0x200d}, {0x2060, 0x2060}, {0x20d0, 0x20ff}, {0x3099, 0x309a}, {0xfe00, 0xfe0f}};
    for (size_t i = 0; code >= ranges[0][0] && i < KS_COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return ksync__is_hidden(code);
}

typedef struct {
    ks_slice bytes;
    uint32_t base, count;
} letter;

static letter take_letter(ks_slice *rest) {
    letter taken = {{rest->at, 0}};
    for (uint32_t code = 0; rest->size; taken.count++) {
        size_t size = ksync__utf8_read(*rest, &code);
        if (taken.count && (!size || !joins(code)))
            break;
        size += !size;
        taken.base = taken.count ? taken.base : code;
        taken.bytes.size += size;
        *rest = (ks_slice){rest->at + size, rest->size - size};
    }
    return taken;
}

/* Whether `apart` could be `whole` spelt in parts, or with something unseen after it. */
static bool spells(letter apart, letter whole) {
    return apart.count > whole.count &&
           (whole.base >= 0x80 || (whole.base == apart.base && apart.bytes.size > 1 &&
                                   (unsigned char)apart.bytes.at[1] >> 1 != 0xcc >> 1));
}

/* Whether two names differ only so. `first` gets the first pair of letters that does. */
static bool look_alike(ks_slice a, ks_slice b, letter first[2]) {
    bool differ = false;
    while (a.size && b.size) {
        letter pair[] = {take_letter(&a), take_letter(&b)};
        if (ks_slice_equal(pair[0].bytes, pair[1].bytes))
            continue;
        if (!spells(pair[0], pair[1]) && !spells(pair[1], pair[0]))
            return false;
        if (!differ)
            memcpy(first, pair, sizeof pair);
        differ = true;
    }
    return differ && !a.size && !b.size;
}

void ksync__consider_name(ks_nearest *nearest, ks_slice name) {
    size_t shorter = least(name.size, nearest->wanted.size);
    size_t longer = name.size + nearest->wanted.size - shorter;
    size_t allowed = least(longer / 3, 3);
    if (longer > KS_LONGEST_COMPARED || ks_slice_equal(name, nearest->wanted))
        return;
    size_t distance = look_alike(nearest->wanted, name, (letter[2]){0}) ? 0
                      : longer - shorter > allowed                      ? SIZE_MAX
                                                   : edit_distance(nearest->wanted, name);
    if (distance <= allowed && (!nearest->best || distance < nearest->distance)) {
        nearest->best = name.at;
        nearest->distance = distance;
    }
}

void ksync__consider_names(ks_nearest *nearest, const ks_intern *names) {
    for (uint32_t i = 0; i < ks_intern_count(names); i++)
        ksync__consider_name(nearest, ks_intern_slice(names, i));
}

const char *ksync__look_alike_advice(ks_nearest *nearest) {
    letter first[2];
    if (!nearest->best || !look_alike(nearest->wanted, ks_slice_of(nearest->best), first))
        return NULL;
    char *end =
        nearest->advice +
        sprintf(nearest->advice, "; it differs from '%s' only in its code points:", nearest->best);
    for (int side = 0; side < 2; side++) {
        ks_slice rest = first[side].bytes;
        for (uint32_t i = 0, code = 0; i < first[side].count && i < KS_MOST_CODES_SHOWN; i++) {
            size_t size = ksync__utf8_read(rest, &code);
            rest = (ks_slice){rest.at + size, rest.size - size};
            end += sprintf(end, "%s U+%04X", side && !i ? " against" : "", code);
        }
    }
    return nearest->advice;
}

const char *ksync__advice(ks_nearest *nearest) {
    if (nearest->best && !ksync__look_alike_advice(nearest))
        (void)snprintf(nearest->advice, sizeof nearest->advice, "; did you mean '%s'?",
                       nearest->best);
    return nearest->best ? nearest->advice : "";
}

const char *ksync__advise(ks_nearest *scratch, ks_slice wanted, const ks_intern *names) {
    *scratch = (ks_nearest){.wanted = wanted};
    ksync__consider_names(scratch, names);
    return ksync__advice(scratch);
}

/* Even a keyword of two letters may have one wrong. Marks and signs are no keywords. */
ks_slice ksync__nearest_keyword(ks_slice word, const char *keywords) {
    ks_slice best = {0};
    size_t best_distance = SIZE_MAX;
    for (const char *at = keywords; word.size <= KS_LONGEST_COMPARED && (at = strchr(at, '\''));) {
        ks_slice keyword = {at + 1, strcspn(at + 1, "'")};
        at += keyword.size + 2;
        if (ks_slice_equal(word, keyword))
            return (ks_slice){0};
        size_t distance = keyword.size > 1 && (*keyword.at & 0x80) == 0 && *keyword.at != '('
                              ? edit_distance(word, keyword)
                              : SIZE_MAX;
        if (distance <= 1 + keyword.size / 6 && distance < best_distance) {
            best = keyword;
            best_distance = distance;
        }
    }
    return best;
}
