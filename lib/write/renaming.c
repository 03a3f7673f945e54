#include "write/renaming.h"

#include "support/utf8.h"

enum {
    LONGEST_PART = 40
};

static bool is_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}
static bool fits_identifier(char byte) {
    return is_letter(byte) || (byte >= '0' && byte <= '9') || byte == '_';
}

bool ksync__is_identifier(const char *name) {
    const char *end = name;
    while (fits_identifier(*end))
        end++;
    return is_letter(*name) && !*end;
}

void ksync__write_identifier_part(ks_text *text, const char *name, char filler) {
    for (size_t i = 0; name[i] && i < LONGEST_PART; i++)
        if (!ks_utf8_continues(name[i]))
            ksync__text_add_slice(
                text,
                (ks_slice){fits_identifier(name[i]) && name[i] != '_' ? name + i : &filler, 1});
}

void ksync__write_in_comment(ks_text *text, const char *name) {
    for (; *name; name++) {
        ksync__text_add_char(text, *name);
        if ((name[0] == '*' && name[1] == '/') || (name[0] == '/' && name[1] == '*'))
            ksync__text_add_char(text, ' ');
    }
}

static uint32_t add_substitute(ks_renaming *renaming, uint32_t index, ks_text *text) {
    const char *name = ks_name(renaming->original, index);
    ks_text_clear(text);
    if (!is_letter(*name))
        ksync__text_add_char(text, 'x');
    ksync__write_identifier_part(text, name, renaming->rules->filler);
    do
        ksync__text_format(text, "%c%u", renaming->rules->filler, index);
    while (!text->failed &&
           ksync__intern_find(&renaming->taken, ks_text_slice(text)) != KSYNC_NONE);
    return ksync__text_intern(text, &renaming->taken);
}

bool ksync__rename(const ks_intern *names, const ks_spelling_rules *rules, ks_renaming *renaming) {
    renaming->rules = rules;
    renaming->original = names;
    ks_text text = {0};
    bool ok = ksync__intern_add_all(NULL, &renaming->taken, names);
    for (uint32_t i = 0; ok && i < ks_intern_count(names); i++) {
        uint32_t written = rules->fits(ks_name(names, i)) ? i : add_substitute(renaming, i, &text);
        ok = written != KSYNC_NONE && KS_PUSH(NULL, &renaming->written, written);
    }
    ksync__text_release(&text);
    return ok;
}

void ksync__renaming_release(ks_renaming *renaming) {
    ksync__intern_release(&renaming->taken);
    KS_FREE(&renaming->written);
}
