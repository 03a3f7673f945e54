/* Each reader fills a draft from a scanner that uses its syntax, and leaves its status there. */
#ifndef KS_READERS_H
#define KS_READERS_H

#include "format/scanner.h"
#include "model/draft.h"

static const ks_syntax KS_FSA_SYNTAX = {"--", false, "!?"};
static const ks_syntax KS_TYPES_SYNTAX = {"--", false, "!?;,{}.:<>"};
static const ks_syntax KS_SCM_SYNTAX = {"//", true, "!?;,.:()=<>|^*+-/#&[]{}@"};

void ksync__read_fsa(ks_scanner *scanner, ksync_system *draft);
void ksync__read_types(ks_scanner *scanner, ksync_system *draft);
void ksync__read_scm(ks_scanner *scanner, ksync_system *draft);

/* These two add to the draft unless the scanner has failed, and place a failure at `at`. */
static inline uint32_t ks_add_state_at(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                       uint32_t process, ks_slice name) {
    uint32_t state = 0;
    if (ks_scanning(scanner))
        (void)ksync__step(scanner, at,
                          ksync__draft_state(draft, process, name, &state, scanner->error));
    return state;
}

static inline void ks_add_transition_at(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                        uint32_t process, ks_transition transition,
                                        ks_slice message) {
    if (ks_scanning(scanner))
        (void)ksync__step(
            scanner, at,
            ksync__draft_transition(draft, process, transition, message, scanner->error));
}

/* Finds or adds the state that a word names. */
static inline uint32_t ks_read_state(ks_scanner *scanner, ksync_system *draft, uint32_t process,
                                     ks_token name) {
    return ks_add_state_at(scanner, name, draft, process, name.text);
}

/* Takes a '!' or a '?'. */
static inline ksync_action ks_read_action(ks_scanner *scanner) {
    if (ksync__accept(scanner, "?"))
        return KSYNC_ACTION_RECEIVE;
    if (!ksync__accept(scanner, "!"))
        ksync__expected(scanner, "'!' or '?'");
    return KSYNC_ACTION_SEND;
}

#endif
