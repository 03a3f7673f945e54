#include "witness/fields.h"

/* Up to the next comma outside brackets and quotes. */
static ks_slice take_item(const char **rest) {
    const char *start = *rest + strspn(*rest, ", ");
    const char *at = start;
    char quote = 0;
    for (size_t depth = 0; *at && (quote || depth || *at != ','); at++) {
        if (quote && *at == '\\' && at[1])
            at++;
        else if (quote || *at == '"' || *at == '\'')
            quote = (char)(!quote ? *at : *at == quote ? 0 : quote);
        else
            depth = depth + !!strchr("([{", *at) - (depth && strchr(")]}", *at));
    }
    *rest = at;
    return (ks_slice){start, (size_t)(at - start)};
}

static bool is_field(ks_slice item) {
    size_t name = strcspn(item.at, "= ");
    return name < item.size && item.at[name] == '=';
}

bool ksync__list_changes(const char *before, const char *after, ks_text *text) {
    bool has_fields = false;
    for (size_t listed = 0; *after;) {
        ks_slice item = take_item(&after);
        bool is_new = is_field(item);
        has_fields |= is_new;
        for (const char *rest = before; is_new && *rest;)
            is_new = !ks_slice_equal(take_item(&rest), item);
        if (!is_new)
            continue;
        ksync__text_add(text, listed++ ? ", " : "");
        ksync__text_add_slice(text, item);
    }
    return has_fields;
}

void ksync__keep_changes(const char *before, ks_text *fields) {
    ks_text changed = {0};
    if (ksync__list_changes(before, ksync__text_string(fields), &changed) && changed.bytes.count) {
        ks_text_clear(fields);
        ksync__text_add_slice(fields, ks_text_slice(&changed));
    }
    ksync__text_release(&changed);
}
