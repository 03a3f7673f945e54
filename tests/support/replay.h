/* The oracle follows the library's witnesses, and judges where they end. */
#ifndef REPLAY_H
#define REPLAY_H

#include "support/small.h"

/* An event, in the oracle's numbers. */
typedef struct {
    int process, action, peer, sender, message;
} told;

told event_at(const ksync_msc *witness, uint32_t event);
bool performs(const small_system *s, small_move move, told step, bool loses);

/* Both are false if the queues outgrow the oracle's. The second goes round the witness's loop. */
bool replay_story(const small_system *s, const ksync_msc *witness, uint32_t steps,
                  configuration *c);
bool replay_repeated(const small_system *s, const ksync_msc *witness, int times, configuration *c);

/* Whether a fault is there, once some processes have picked sends, which no witness shows. */
bool has_fault(const small_system *s, configuration c, int owner, int kind);

/* Replays all the faults of a result. */
fault_set check_witnesses(const small_system *s, const ksync_result *result);

#endif
