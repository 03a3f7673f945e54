#include "read/bindings.h"

#include "support/nearest.h"

enum {
    MAX_NESTING = 10000
};

void ksync__check_nesting(ks_scanner *scanner, size_t depth) {
    if (depth >= MAX_NESTING)
        ksync__reject(scanner, scanner->token, KSYNC_ERROR_TOO_LARGE,
                      "nested too deeply: the limit is %d", MAX_NESTING);
}

void ksync__bind(ks_scanner *scanner, ks_bindings *bindings, ks_token name, ks_binding binding) {
    binding.variable = ksync__intern_add(scanner->budget, &bindings->variables, name.text);
    if (!KS_KEEP_IF_NEW(scanner, binding.variable, &bindings->innermost, KSYNC_NONE))
        return;
    binding.shadowed = bindings->innermost.at[binding.variable];
    if (KS_KEEP(scanner, &bindings->all, binding))
        bindings->innermost.at[binding.variable] = (uint32_t)bindings->all.count - 1;
}

void ksync__unbind_down_to(ks_bindings *bindings, size_t count) {
    while (bindings->all.count > count) {
        ks_binding last = bindings->all.at[--bindings->all.count];
        bindings->innermost.at[last.variable] = last.shadowed;
    }
}

static void reject_unbound(ks_scanner *scanner, const ks_bindings *bindings, ks_token name) {
    ks_nearest nearest;
    const char *advice = ks_is_variable(bindings, name)
                             ? ": this is outside its 'rec'"
                             : ksync__advise(&nearest, name.text, &bindings->variables);
    if (!*advice && bindings->has_end && ksync__nearest_keyword(name.text, "'end'").size)
        KS_MALFORMED(scanner, name, "unknown word '%.*s'; did you mean 'end'?",
                     KS_QUOTE(name.text));
    KS_MALFORMED(scanner, name, "unbound recursion variable '%.*s'%s%s", KS_QUOTE(name.text),
                 *advice ? advice : "; a loop is written with 'rec', as in ",
                 *advice ? "" : bindings->loop);
}

const ks_binding *ksync__find_binding(ks_scanner *scanner, const ks_bindings *bindings,
                                      ks_token name, size_t guards) {
    uint32_t variable = ksync__intern_find(&bindings->variables, name.text);
    uint32_t bound =
        variable < bindings->innermost.count ? bindings->innermost.at[variable] : KSYNC_NONE;
    if (bound == KSYNC_NONE)
        reject_unbound(scanner, bindings, name);
    else if (bindings->all.at[bound].guards == guards)
        KS_MALFORMED(scanner, name,
                     "unguarded recursion variable '%.*s': no send or receive comes between it "
                     "and its 'rec'",
                     KS_QUOTE(name.text));
    return bound != KSYNC_NONE && ks_scanning(scanner) ? &bindings->all.at[bound] : NULL;
}

void ksync__bindings_release(ks_bindings *bindings) {
    ksync__intern_release(&bindings->variables);
    KS_FREE(&bindings->innermost);
    KS_FREE(&bindings->all);
}
