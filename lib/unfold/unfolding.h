/*
 * Programs on their way to being machines. A state is expanded by asking for its own moves, and for
 * its receives: eagerly of every message that is sent to its process so far, or on demand of those
 * that it meets. What is not asked yet is the frontier.
 */
#ifndef KS_UNFOLD_UNFOLDING_H
#define KS_UNFOLD_UNFOLDING_H

#include "model/builder.h"
#include "support/table.h"

/* Beside the bits of ksync_trait_value. */
enum {
    KS_EXPANDED = 1 << 8,
    KS_SURE = 1 << 9,      /* the process can get there by itself */
    KS_FAILED = 1 << 10,   /* it is an error state */
    KS_MISTAKEN = 1 << 11, /* the program is at fault there, which counts only if it is reached */
    KS_HAS_OWN_MOVE = 1 << 12, /* it has a send or a silent move */
    KS_HAS_RECEIVE = 1 << 13,
    KS_HEARS = 1 << 14, /* it would take only letters that it never meets */
    KS_DEAF = 1 << 15,  /* it would take no letter at all */
};

/* Where the frontier is out of reach. */
typedef enum {
    KS_ON_OWN_QUEUES,
    KS_ON_ALL_FIFO_QUEUES,
    KS_NOT_EVEN_THERE
} ks_coverage;

typedef struct {
    uint32_t sender, receiver, message;
} ks_sent;

typedef struct {
    uint32_t traits;
    uint32_t came_by, depth; /* the transition that first led there, or KSYNC_NONE */
} ks_unfolded_state;

typedef struct {
    const ks_program *program;
    ks_intern keys;
    KS_VECTOR(ks_unfolded_state) states;
    KS_VECTOR(ks_transition) transitions;
    ks_words causes;      /* states with their remarks */
    ks_indices letters;   /* that are sent to it */
    ks_indices listeners; /* the expanded states that may receive */
    uint32_t tried;       /* the letters that all of those have met */
    uint32_t next;        /* all states before it are expanded */
    uint64_t calls;
} ks_unfolded;

typedef struct {
    const ksync_builder *builder;
    ks_budget *budget;
    ksync_error **error;
    KS_VECTOR(ks_unfolded) machines;
    ks_indices machine_of; /* by process, or KSYNC_NONE */
    ks_intern messages, files, remarks;
    ks_table letters;   /* receivers and senders, with messages */
    ks_indices unheard; /* machines with letters that are yet to be tried */
    ks_table meetings;  /* on demand: processes and states, with the letters that they have met */
    uint64_t work, offers;
    bool has_mistakes, is_on_demand;
} ks_unfolding;

static inline const char *ks_name_of(const ks_unfolding *unfolding, const ks_unfolded *machine) {
    return ks_name(&unfolding->builder->draft.process_names, machine->program->process);
}

static inline ks_sent ks_letter_of(const ks_unfolding *unfolding, uint32_t letter) {
    const uint64_t *key = ks_table_key(&unfolding->letters, letter);
    return (ks_sent){ks_low(key[0]), ks_high(key[0]), (uint32_t)key[1]};
}

/* Whether a state is expanded, and may receive. */
static inline bool ks_listens(const ks_unfolded *machine, uint32_t state) {
    const uint32_t telling = KS_EXPANDED | KSYNC_TRAIT_BUSY | KS_FAILED | KS_MISTAKEN | KS_DEAF;
    return machine->program->receive && (machine->states.at[state].traits & telling) == KS_EXPANDED;
}

static inline bool ks_have_met(const ks_unfolding *unfolding, const ks_unfolded *machine,
                               uint32_t state, uint32_t letter) {
    const uint64_t key[] = {ks_pair(machine->program->process, state), letter};
    return ksync__table_find(&unfolding->meetings, key) != KSYNC_NONE;
}

bool ksync__unfolding_start(ks_unfolding *unfolding);

/* Finds or adds a state, and gives KSYNC_NONE on failure. */
uint32_t ksync__find_state(ks_unfolding *unfolding, ks_unfolded *machine, ks_slice key,
                           ks_unfolded_state state);

/* Likewise for the letter of a send. */
uint32_t ksync__note_letter(ks_unfolding *unfolding, uint32_t sender, const ks_transition *send);

/* Adds a state's name for people, which is its number if the program has none. */
void ksync__spell_state(const ks_unfolded *machine, uint32_t state, ks_text *text);

/* Stops the unfolding, whose error is described already, and places that at a transition's source
 * line. */
bool ksync__blame_line(ks_unfolding *unfolding, ksync_status status,
                       const ks_transition *transition);

#endif
