/* Messages by name: what words, charts and automata are written with. */
#ifndef KS_LABEL_H
#define KS_LABEL_H

#include "support/intern.h"

/* Indices into a vocabulary, or into the processes and messages of a system. */
typedef struct {
    uint32_t sender, receiver, message;
} ks_label;

typedef struct {
    ks_slice sender, receiver, message;
} ks_spelling;

typedef struct {
    ks_intern processes, messages;
} ks_vocabulary;

static inline ks_spelling ks_spell_with(const ks_intern *processes, const ks_intern *messages,
                                        ks_label label) {
    return (ks_spelling){ks_intern_slice(processes, label.sender),
                         ks_intern_slice(processes, label.receiver),
                         ks_intern_slice(messages, label.message)};
}

static inline ks_spelling ks_spell(const ks_vocabulary *vocabulary, ks_label label) {
    return ks_spell_with(&vocabulary->processes, &vocabulary->messages, label);
}

static inline bool ks_label_equal(ks_label a, ks_label b) {
    return a.sender == b.sender && a.receiver == b.receiver && a.message == b.message;
}

/* False if one of the names is not valid. */
bool ksync__spelling_of(const char *sender, const char *receiver, const char *message,
                        ks_spelling *spelling);

/* Writes the names to those out-parameters that are not NULL. */
void ksync__spelling_give(ks_spelling spelling, const char **sender, const char **receiver,
                          const char **message);

/* False if one of the names is missing. */
bool ksync__label_find(const ks_intern *processes, const ks_intern *messages, ks_spelling spelling,
                       ks_label *label);

bool ksync__vocabulary_add(ks_vocabulary *vocabulary, ks_spelling spelling, ks_label *label);
bool ksync__vocabulary_add_all(ks_vocabulary *vocabulary, const ks_vocabulary *source);
void ksync__vocabulary_release(ks_vocabulary *vocabulary);

#endif
