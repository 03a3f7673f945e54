/* Each reader fills a draft from a scanner that uses its syntax, and leaves its status there. */
#ifndef KS_READERS_H
#define KS_READERS_H

#include <stdio.h>

#include "model/draft.h"
#include "read/expect.h"
#include "read/importer.h"
#include "support/nearest.h"

/* One file on its way into a draft. */
typedef struct {
    ksync_system *draft;
    const char *protocol; /* the one to read from a Scribble file, or NULL */
    size_t file_count;
    const ks_importer *importer;
    const char *path; /* of this file, or NULL for text from memory */
    bool has_role_g;
    uint32_t first_process; /* of this file, once it has named its processes */

    /* A syntax error can hide a definition, so a wrong name counts only if all files parse. */
    bool is_misnamed;
    ksync_error *misnamed;
} ks_reading;

/* A peer may be defined after its use, or in another file, so all files are gone through twice. */
typedef struct {
    ks_syntax syntax;
    void (*name_processes)(ks_scanner *scanner, ks_reading *reading); /* NULL: it stands alone */
    void (*read)(ks_scanner *scanner, ks_reading *reading);
} ks_format_reader;

extern const ks_format_reader ksync__fsa_reader;
extern const ks_format_reader ksync__types_reader;
extern const ks_format_reader ksync__scm_reader;
extern const ks_format_reader ksync__scribble_reader;
extern const ks_format_reader ksync__mpstk_reader;
extern const ks_format_reader ksync__role_machine_reader;

/* The reader of a format, or of the one that the text has. If it has none, one that says so. */
const ks_format_reader *ksync__reader_for(ksync_format format, const char *text);

/* Adds a line for each protocol of a Scribble file that can be checked by itself. */
void ksync__list_protocols(ks_scanner *scanner, ks_reading *reading, ks_text *names);

/* nuScr and Scribble call every graph G, so that is a role only if a label says so. */
bool ksync__mentions_role_g(const char *text);

#define KS_NOTE(scanner, draft, ...)                                                               \
    (void)ks_allocated(scanner, ksync__note(&(draft)->notes, __VA_ARGS__))

static inline ks_place ks_place_at(const ks_scanner *scanner, ks_token at) {
    return (ks_place){scanner->file, at.line};
}

#define KS_WARN_AT(scanner, at, draft, ...)                                                        \
    (void)ks_allocated(scanner,                                                                    \
                       ksync__warn(&(draft)->warnings, ks_place_at(scanner, at), __VA_ARGS__))

static inline void ks_add_process_at(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                     ks_slice name) {
    if (ks_scanning(scanner))
        (void)ksync__step(
            scanner, at,
            ksync__draft_process(draft, name, ks_place_at(scanner, at), scanner->error));
}

static inline void ks_reject_joining(ks_scanner *scanner, ks_token at) {
    ksync__reject(scanner, at, KSYNC_ERROR_UNSUPPORTED,
                  "this file is a whole system, so it cannot be joined with others");
}

/* A scanner whose failure is kept for later, while the real one goes on. */
static inline ks_scanner ks_postponing(const ks_scanner *scanner, ks_reading *reading) {
    ks_scanner later = *scanner;
    later.error = &reading->misnamed;
    reading->is_misnamed = true;
    return later;
}

/* Fails later with "unknown peer 'NAME': CAUSE", and suggests the nearest. */
static inline void ks_reject_peer(const ks_scanner *scanner, ks_token at, ks_reading *reading,
                                  ks_slice name, const char *cause) {
    if (reading->is_misnamed)
        return;
    ks_nearest nearest;
    ks_scanner later = ks_postponing(scanner, reading);
    KS_MALFORMED(&later, at, "unknown peer '%.*s': %s%s", KS_QUOTE(name), cause,
                 ksync__advise(&nearest, name, &reading->draft->process_names));
}

/* KSYNC_NONE for the "*" of a receive, which means any sender, and for a name that is rejected. */
static inline uint32_t ks_find_peer(const ks_scanner *scanner, ks_token at, ks_reading *reading,
                                    ks_slice name, ksync_action action, const char *cause) {
    uint32_t peer = ksync__intern_find(&reading->draft->process_names, name);
    if (peer == KSYNC_NONE &&
        !(action == KSYNC_ACTION_RECEIVE && ks_slice_equal(name, ks_slice_of("*"))))
        ks_reject_peer(scanner, at, reading, name, cause);
    return peer;
}

/* For a place at which any word is allowed. */
static inline void ks_warn_if_misspelt(ks_scanner *scanner, ksync_system *draft, ks_token word,
                                       const char *keywords) {
    ks_slice meant = ksync__nearest_keyword(word.text, keywords);
    if (meant.size)
        KS_WARN_AT(scanner, word, draft, "'%.*s' has no meaning here; did you mean '%.*s'?",
                   KS_QUOTE(word.text), KS_QUOTE(meant));
}

/* These add to the draft unless the scanner has failed, and place a failure at `at`. */
static inline uint32_t ks_add_state_at(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                       uint32_t process, ks_slice name) {
    uint32_t state = 0;
    if (ks_scanning(scanner))
        (void)ksync__step(scanner, at,
                          ksync__draft_state(draft, process, name, &state, scanner->error));
    return state;
}

static inline uint32_t ks_add_numbered_state(ks_scanner *scanner, ksync_system *draft,
                                             uint32_t process, uint32_t number) {
    char name[sizeof "4294967295"];
    (void)snprintf(name, sizeof name, "%u", number);
    return ks_add_state_at(scanner, scanner->token, draft, process, ks_slice_of(name));
}

static inline void ks_add_transition_at(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                        uint32_t process, ks_transition transition,
                                        ks_slice message) {
    transition.line = transition.line ? transition.line : at.line;
    if (ks_scanning(scanner))
        (void)ksync__step(
            scanner, at,
            ksync__draft_transition(draft, process, transition, message, scanner->error));
}

/* What a draft holds must not be in the scanner's scope, which ends with the pass. */
static inline uint32_t ks_keep_message(ks_scanner *scanner, ksync_system *draft, ks_slice name) {
    uint32_t number = ksync__intern_add(draft->budget, &draft->messages, name);
    (void)ks_allocated(scanner, number != KSYNC_NONE);
    return number;
}

static inline void ks_add_variable(ks_scanner *scanner, ksync_system *draft, uint32_t process,
                                   ks_slice name, uint32_t state) {
    if (ks_scanning(scanner))
        (void)ks_allocated(scanner, ksync__draft_variable(
                                        draft->budget, &draft->processes.at[process], name, state));
}

/* Finds or adds a state that the user has named at `at`. */
static inline uint32_t ks_add_written_state(ks_scanner *scanner, ks_token at, ksync_system *draft,
                                            uint32_t process, ks_slice name) {
    uint32_t state = ks_add_state_at(scanner, at, draft, process, name);
    if (ks_scanning(scanner))
        (void)ks_allocated(
            scanner,
            ksync__draft_state_line(draft->budget, &draft->processes.at[process], state, at.line));
    return state;
}

/* Takes a '!' or a '?'. */
static inline ksync_action ks_read_action(ks_scanner *scanner) {
    if (ksync__accept(scanner, "?"))
        return KSYNC_ACTION_RECEIVE;
    if (!ksync__accept(scanner, "!"))
        ksync__missing(scanner, "'!' or '?'");
    return KSYNC_ACTION_SEND;
}

#endif
