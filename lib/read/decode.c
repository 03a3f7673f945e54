#include "read/decode.h"

#include "support/utf8.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    DOS_END_OF_FILE = 0x1a,
    SAMPLED_UNITS = 64,
    MAX_MEBIBYTES = 256
};

typedef struct {
    size_t unit; /* bytes per code unit */
    bool big_endian, legacy;
} encoding;

static uint32_t unit_at(ks_slice bytes, size_t offset, encoding coding) {
    uint32_t value = 0;
    for (size_t i = 0; i < coding.unit; i++)
        value = value << 8 |
                (unsigned char)bytes.at[offset + (coding.big_endian ? i : coding.unit - 1 - i)];
    return value;
}

/* Without a mark, wide text still shows by the zero bytes in its ASCII characters. */
static bool looks_like(ks_slice bytes, encoding coding) {
    size_t units = bytes.size / coding.unit;
    if (units && unit_at(bytes, 0, coding) == BYTE_ORDER_MARK)
        return true;
    if (units > SAMPLED_UNITS)
        units = SAMPLED_UNITS;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t value = unit_at(bytes, i * coding.unit, coding);
        ascii += value > 0 && value < 0x80;
    }
    return ascii > units / 4;
}

static encoding detect(ks_slice bytes) {
    static const encoding wide[] = {
        {4, false, false}, {4, true, false}, {2, false, false}, {2, true, false}};
    for (size_t i = 0; i < KS_COUNT_OF(wide); i++)
        if (looks_like(bytes, wide[i]))
            return wide[i];
    /* Text that is UTF-8 in part is damaged UTF-8: another reading would change its names. */
    bool valid_sequence = false;
    bool invalid_byte = false;
    for (size_t offset = 0; offset < bytes.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read((ks_slice){bytes.at + offset, bytes.size - offset}, &code);
        valid_sequence |= size > 1;
        invalid_byte |= size == 0;
        offset += size ? size : 1;
    }
    return (encoding){.unit = 1, .legacy = invalid_byte && !valid_sequence};
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t irregular[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    return byte >= 0x80 && byte < 0xa0 ? irregular[byte - 0x80] : byte;
}

/* Returns how many bytes it used. Invalid ones give KS_UNPRINTABLE, which comments may hold. */
static size_t read_character(ks_slice rest, encoding coding, uint32_t *code) {
    if (coding.legacy) {
        *code = from_windows_1252((unsigned char)rest.at[0]);
        return 1;
    }
    if (coding.unit == 1) {
        size_t size = ksync__utf8_read(rest, code);
        if (!size)
            *code = KS_UNPRINTABLE;
        return size ? size : 1;
    }
    if (rest.size < coding.unit) {
        *code = KS_UNPRINTABLE;
        return rest.size;
    }
    *code = unit_at(rest, 0, coding);
    if (coding.unit == 2 && *code >> 10 == 0xd800 >> 10 && rest.size >= 4 &&
        unit_at(rest, 2, coding) >> 10 == 0xdc00 >> 10) {
        *code = 0x10000 + ((*code & 0x3ff) << 10 | (unit_at(rest, 2, coding) & 0x3ff));
        return 4;
    }
    if (*code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
        *code = KS_UNPRINTABLE;
    return coding.unit;
}

static uint32_t tidy(uint32_t code, bool is_last) {
    if (code == '\n' || code == '\r' || code == 0x85)
        return '\n';
    if (code == '\t' || code == '\v' || code == '\f' || (code == DOS_END_OF_FILE && is_last))
        return ' ';
    return ksync__is_printable(code) ? code : KS_UNPRINTABLE;
}

ksync_status ksync__check_input_size(uint64_t size, ksync_error **error) {
    if (size <= (uint64_t)MAX_MEBIBYTES << 20)
        return KSYNC_OK;
    return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE, "the input is too large: the limit is %d MiB",
                   MAX_MEBIBYTES);
}

ksync_status ksync__decode(const char *bytes, uint64_t size, ks_text *text, bool *legacy,
                           ksync_error **error) {
    ksync_status status = ksync__check_input_size(size, error);
    if (status != KSYNC_OK)
        return status;
    ks_slice rest = {bytes, (size_t)size};
    encoding coding = detect(rest);
    KS_GIVE(legacy, coding.legacy);
    if (!KS_RESERVE(text->budget, &text->bytes, rest.size / coding.unit + 1))
        return ks_outcome(text->budget, false);
    for (uint32_t previous = 0, code = 0; rest.size && !text->failed; previous = code) {
        text->failed = !ks_tick(text->budget, text->ticks++);
        size_t plain = 0;
        while (coding.unit == 1 && plain < rest.size && rest.at[plain] >= ' ' &&
               rest.at[plain] < 0x7f)
            plain++;
        if (plain) {
            ksync__text_add_slice(text, (ks_slice){rest.at, plain});
            rest = (ks_slice){rest.at + plain, rest.size - plain};
            code = ' ';
            continue;
        }
        size_t used = read_character(rest, coding, &code);
        rest = (ks_slice){rest.at + used, rest.size - used};
        bool skipped =
            (code == '\n' && previous == '\r') || (code == BYTE_ORDER_MARK && !text->bytes.count);
        if (!skipped)
            ksync__utf8_add(text, tidy(code, !rest.size));
    }
    ksync__text_add_char(text, '\0');
    if (text->failed)
        return ks_outcome(text->budget, false);
    text->bytes.count--;
    return KSYNC_OK;
}

void ksync__locate(ksync_error **error, const char *text, const char *at) {
    if (!error || !*error || (*error)->line)
        return;
    (*error)->line = (*error)->column = 1;
    for (; text < at; text++) {
        (*error)->line += *text == '\n';
        (*error)->column = *text == '\n' ? 1 : (*error)->column + !ks_utf8_continues(*text);
    }
}
