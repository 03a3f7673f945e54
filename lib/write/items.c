#include "write/items.h"

#include "chart/exchange.h"
#include "chart/msc.h"
#include "support/utf8.h"
#include "write/escaping.h"

static bool needs_quotes(const char *name) {
    return ksync__has_space(name) || *name == '"' || strpbrk(name, "!?") || strstr(name, "->");
}

static void write_name(ks_text *text, const char *name) {
    static ks_escapes escapes = {['"'] = "\\\"", ['\\'] = "\\\\"};
    if (!needs_quotes(name)) {
        ksync__text_add(text, name);
        return;
    }
    ksync__text_add_char(text, '"');
    ks_add_escaped(text, ks_slice_of(name), escapes);
    ksync__text_add_char(text, '"');
}

void ksync__write_item(ks_text *text, ks_spelling spelling, const char *mark) {
    write_name(text, spelling.sender.at);
    ksync__text_add(text, "->");
    write_name(text, spelling.receiver.at);
    ksync__text_add(text, mark);
    write_name(text, spelling.message.at);
}

ksync_status ksync_exchange_to_text(const ksync_exchange *word, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(word && text);
    ks_text out = {0};
    for (size_t i = 0; i < word->letters.count; i++) {
        if (i)
            ksync__text_add_char(&out, ' ');
        ksync__write_item(&out, ks_spell(&word->names, word->letters.at[i].label),
                          ks_letter_mark(word->letters.at[i].matched));
    }
    return ksync__text_finish(&out, text);
}

ksync_status ksync_msc_to_text(const ksync_msc *msc, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(msc && text);
    ks_text out = {0};
    for (size_t i = 0; i < msc->events.count; i++) {
        if (i)
            ksync__text_add_char(&out, ' ');
        ksync__write_item(&out, ks_spell(&msc->names, msc->events.at[i].label),
                          msc->events.at[i].is_receive ? "?" : "!");
    }
    return ksync__text_finish(&out, text);
}
