#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>

void ksync__text_add_slice(ks_text *text, ks_slice slice) {
    text->failed = text->failed || !KS_APPEND(text->budget, &text->bytes, slice.at, slice.size);
}

void ksync__text_add(ks_text *text, const char *string) {
    ksync__text_add_slice(text, ks_slice_of(string));
}

void ksync__text_add_char(ks_text *text, char byte) {
    text->failed = text->failed || !KS_PUSH(text->budget, &text->bytes, byte);
}

void ksync__text_format_list(ks_text *text, const char *format, va_list arguments) {
    text->failed = text->failed || !ks_tick(text->budget, text->ticks++);
    for (size_t size = 1; !text->failed;) {
        if (!KS_RESERVE(text->budget, &text->bytes, text->bytes.count + size))
            break;
        size_t room = text->bytes.capacity - text->bytes.count;
        va_list copy;
        va_copy(copy, arguments);
        int length = vsnprintf(text->bytes.at + text->bytes.count, room, format, copy);
        va_end(copy);
        if (length < 0)
            break;
        size = (size_t)length + 1;
        if (size <= room) {
            text->bytes.count += (size_t)length;
            return;
        }
    }
    text->failed = true;
}

void ksync__text_format(ks_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(text, format, arguments);
    va_end(arguments);
}

const char *ksync__text_string(ks_text *text) {
    ksync__text_add_char(text, '\0');
    if (text->failed)
        return "";
    text->bytes.count--;
    return text->bytes.at;
}

uint32_t ksync__text_intern(const ks_text *text, ks_intern *table) {
    return text->failed ? KSYNC_NONE : ksync__intern_add(text->budget, table, ks_text_slice(text));
}

ksync_status ksync__text_finish(ks_text *text, char **string) {
    ksync__text_add_char(text, '\0');
    if (text->failed) {
        ksync__text_release(text);
        *string = NULL;
        return ks_outcome(text->budget, false);
    }
    *string = ksync__make_plain(text->bytes.at, text->bytes.count);
    *text = (ks_text){0};
    return KSYNC_OK;
}

void ksync__text_release(ks_text *text) {
    KS_FREE(&text->bytes);
}

void ksync_string_free(char *string) {
    free(string);
}
