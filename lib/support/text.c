#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>

void ksync__text_add_slice(ks_text *text, ks_slice slice) {
    text->failed = text->failed || !KS_APPEND(NULL, &text->bytes, slice.at, slice.size);
}

void ksync__text_add(ks_text *text, const char *string) {
    ksync__text_add_slice(text, ks_slice_of(string));
}

void ksync__text_add_char(ks_text *text, char byte) {
    text->failed = text->failed || !KS_PUSH(NULL, &text->bytes, byte);
}

void ksync__text_format(ks_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (text->failed || length < 0 ||
        !KS_RESERVE(NULL, &text->bytes, text->bytes.count + (size_t)length + 1)) {
        text->failed = true;
        return;
    }
    va_start(arguments, format);
    (void)vsnprintf(text->bytes.at + text->bytes.count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->bytes.count += (size_t)length;
}

uint32_t ksync__text_intern(const ks_text *text, ks_intern *table) {
    return text->failed ? KSYNC_NONE : ksync__intern_add(NULL, table, ks_text_slice(text));
}

ksync_status ksync__text_finish(ks_text *text, char **string) {
    ksync__text_add_char(text, '\0');
    if (text->failed) {
        ksync__text_release(text);
        *string = NULL;
        return KSYNC_ERROR_NO_MEMORY;
    }
    *string = text->bytes.at;
    *text = (ks_text){0};
    return KSYNC_OK;
}

void ksync__text_release(ks_text *text) {
    KS_RELEASE(NULL, &text->bytes);
}

void ksync_string_free(char *string) {
    free(string);
}
