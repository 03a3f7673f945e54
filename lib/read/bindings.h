/* Recursion variables, and which of their bindings is in force. */
#ifndef KS_READ_BINDINGS_H
#define KS_READ_BINDINGS_H

#include "read/expect.h"

typedef struct {
    uint32_t state;
    size_t guards;               /* the actions that were read before it */
    ks_token branch;             /* its variable, if it starts a branch of a choice */
    uint32_t variable, shadowed; /* the binding of the same variable that this one hides */
} ks_binding;

typedef struct {
    ks_intern variables;
    ks_indices innermost; /* by variable */
    KS_VECTOR(ks_binding) all;
    const char *loop; /* an example of how the format writes one */
    bool has_end;     /* whether 'end' can stand where a variable can */
} ks_bindings;

/* Refuses to open a level past this many. */
void ksync__check_nesting(ks_scanner *scanner, size_t depth);

void ksync__bind(ks_scanner *scanner, ks_bindings *bindings, ks_token name, ks_binding binding);
void ksync__unbind_down_to(ks_bindings *bindings, size_t count);

/* Whether it has been bound anywhere so far. */
static inline bool ks_is_variable(const ks_bindings *bindings, ks_token name) {
    return ksync__intern_find(&bindings->variables, name.text) != KSYNC_NONE;
}

/* NULL, with the error, if it is unbound, or if all `guards` actions came before its binding. */
const ks_binding *ksync__find_binding(ks_scanner *scanner, const ks_bindings *bindings,
                                      ks_token name, size_t guards);

/* They can be used again afterwards. */
void ksync__bindings_release(ks_bindings *bindings);

#endif
