#include "support/utf8.h"

enum {
    LONGEST_QUOTE = 80,
    MOST_DIGITS = 9
};

size_t ksync__utf8_read(ks_slice text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)text.at[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || size > text.size)
        return 0;
    *code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (!ks_utf8_continues(text.at[i]))
            return 0;
        *code = *code << 6 | ((unsigned char)text.at[i] & 0x3fU);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[size] || *code > 0x10ffff || surrogate ? 0 : size;
}

void ksync__utf8_add(ks_text *text, uint32_t code) {
    static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    uint32_t following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    ksync__text_add_char(text, (char)(leads[following] | code >> (6 * following)));
    while (following--)
        ksync__text_add_char(text, (char)(0x80 | (code >> (6 * following) & 0x3f)));
}

bool ksync__is_printable(uint32_t code) {
    return code >= 0x20 && (code < 0x7f || code >= 0xa0) && code != 0xfffe && code != 0xffff;
}

bool ksync__is_hidden(uint32_t code) {
    return code == 0x61c || code == 0x200e || code == 0x200f ||
           (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

/* The bytes before the first hidden character. */
static size_t visible_size(ks_slice text) {
    for (size_t i = 0; i < text.size; i++) {
        uint32_t code = 0;
        if ((unsigned char)text.at[i] >= 0xd8 &&
            ksync__utf8_read((ks_slice){text.at + i, text.size - i}, &code) &&
            ksync__is_hidden(code))
            return i;
    }
    return text.size;
}

bool ksync__has_hidden(const char *text) {
    return text[visible_size(ks_slice_of(text))];
}

void ksync__reveal(ks_text *text, const char *backslash) {
    ks_slice rest = ks_text_slice(text);
    if (text->failed || visible_size(rest) == rest.size)
        return;
    ks_text shown = {.budget = text->budget};
    while (rest.size) {
        size_t size = visible_size(rest);
        uint32_t code = 0;
        ksync__text_add_slice(&shown, (ks_slice){rest.at, size});
        if (size < rest.size) {
            size += ksync__utf8_read((ks_slice){rest.at + size, rest.size - size}, &code);
            ksync__text_format(&shown, "%su%04x", backslash, code);
        }
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
    ksync__text_release(text);
    text->bytes = shown.bytes;
    text->failed = shown.failed;
}

bool ksync__is_name(const char *name) {
    if (!name || !*name)
        return false;
    for (ks_slice rest = ks_slice_of(name); rest.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read(rest, &code);
        if (!size || !ksync__is_printable(code))
            return false;
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
    return true;
}

size_t ksync__space_size(const char *text) {
    if (*text == ' ' || *text == '\n')
        return 1;
    if ((unsigned char)*text < 0x80)
        return 0;
    uint32_t code = 0;
    size_t size = ksync__utf8_read((ks_slice){text, strnlen(text, 4)}, &code);
    bool space = code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x2028 ||
                 code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000 ||
                 code == 0xfeff;
    return space ? size : 0;
}

bool ksync__has_space(const char *text) {
    while (*text && !ksync__space_size(text))
        text++;
    return *text;
}

void ksync__add_printable(ks_text *text, const char *bytes) {
    for (ks_slice rest = ks_slice_of(bytes); rest.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read(rest, &code);
        if (size && ksync__is_printable(code)) {
            ksync__text_add_slice(text, (ks_slice){rest.at, size});
        } else {
            size = 1;
            ksync__text_format(text, "\\x%02x", (unsigned char)*rest.at);
        }
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
}

uint32_t ksync__intern_printable(ks_budget *budget, ks_intern *table, const char *bytes) {
    uint32_t index = ksync__intern_find(table, ks_slice_of(bytes));
    ks_text text = {.budget = budget};
    if (index != KSYNC_NONE)
        return index;
    ksync__add_printable(&text, bytes);
    index = ksync__text_intern(&text, table);
    ksync__text_release(&text);
    return index;
}

int ksync__quoted_size(ks_slice slice) {
    size_t size = slice.size < LONGEST_QUOTE ? slice.size : LONGEST_QUOTE;
    while (size && size < slice.size && ks_utf8_continues(slice.at[size]))
        size--;
    return (int)size;
}

bool ksync__number_of(ks_slice word, uint32_t *number) {
    *number = 0;
    if (!word.size || word.size > MOST_DIGITS)
        return false;
    for (size_t i = 0; i < word.size; i++) {
        if (word.at[i] < '0' || word.at[i] > '9')
            return false;
        *number = *number * 10 + (uint32_t)(word.at[i] - '0');
    }
    return true;
}
