#include "support/utf8.h"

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
