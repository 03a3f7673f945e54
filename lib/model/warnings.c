#include "model/warnings.h"

#include "support/utf8.h"

static bool comes_before(ks_place a, ks_place b) {
    return a.file != b.file ? a.file < b.file : a.line < b.line;
}

bool ksync__warn(ks_warnings *warnings, ks_place place, const char *format, ...) {
    if (!ks_takes_warnings(warnings))
        return true;
    ks_text text = {0};
    if (warnings->all.count < KS_MOST_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        ksync__text_format_list(&text, format, arguments);
        va_end(arguments);
    } else {
        ksync__text_add(&text, "there are more warnings, which are not listed");
        place = KS_NOWHERE;
    }
    ksync__reveal(&text, "\\");
    ks_warning added = {place, ksync__text_intern(&text, &warnings->messages)};
    ksync__text_release(&text);
    if (added.message != warnings->all.count)
        return added.message != KSYNC_NONE;
    if (!KS_PUSH(NULL, &warnings->all, added))
        return false;
    ks_warning *at = &warnings->all.at[added.message];
    for (;
         ks_takes_warnings(warnings) && at > warnings->all.at && comes_before(place, at[-1].place);
         at--)
        at[0] = at[-1];
    *at = added;
    return true;
}

bool ksync__note(ks_intern *notes, const char *format, ...) {
    ks_text note = {0};
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(&note, format, arguments);
    va_end(arguments);
    bool ok = ksync__text_intern(&note, notes) != KSYNC_NONE;
    ksync__text_release(&note);
    return ok;
}

ksync_status ksync__give_warning(const ks_warnings *warnings, const ks_intern *files,
                                 uint32_t warning, const char **file, uint32_t *line,
                                 const char **message) {
    KS_REQUIRE(warning < warnings->all.count);
    ks_warning found = warnings->all.at[warning];
    KS_GIVE(file, found.place.file == KSYNC_NONE ? NULL : ks_name(files, found.place.file));
    KS_GIVE(line, found.place.line);
    KS_GIVE(message, ks_name(&warnings->messages, found.message));
    return KSYNC_OK;
}

bool ksync__warnings_copy(ks_warnings *to, const ks_warnings *from) {
    return ksync__intern_add_all(NULL, &to->messages, &from->messages) &&
           KS_APPEND(NULL, &to->all, from->all.at, from->all.count);
}

void ksync__warnings_release(ks_warnings *warnings) {
    ksync__intern_release(&warnings->messages);
    KS_FREE(&warnings->all);
}
