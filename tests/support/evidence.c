/* Judges the result for a model by the oracle. */
#include "support/tables.h"

enum {
    MOST_PROSPECT_NODES = 300,
    TURNS_OF_LOOP = 3,
    ANY = 255
};

/* A fault, or an example if the kind is "never reached". Where it names nobody, any will do. */
typedef struct {
    ksync_fault kind;
    int parties, properties;
} claim;

static uint8_t number_in(const char *name) {
    return name ? (uint8_t)(name[1] - '0') : NOBODY;
}

static told_step *steps_of(const ksync_msc *witness, uint32_t *count) {
    uint32_t announcements = 0;
    OK(ksync_msc_story_size(witness, count, NULL, NULL));
    told_step *steps = calloc(TURNS_OF_LOOP * *count + 1, sizeof *steps);
    REQUIRE(steps);
    for (uint32_t i = 0; i < *count; i++) {
        ksync_step_kind kind = 0;
        const char *actor = NULL;
        const char *peer = NULL;
        const void *message = NULL;
        const void *state = NULL;
        OK(ksync_msc_step(witness, i, &actor, NULL, NULL, NULL, NULL));
        OK(ksync_msc_step_data(witness, i, &kind, &peer, &message, NULL, &state, NULL));
        steps[i] = (told_step){(uint8_t)kind, number_in(actor), number_in(peer),
                               message ? *(const uint8_t *)message : NOTICE,
                               state ? *(const uint8_t *)state : NOBODY};
    }
    OK(ksync_msc_announcement_count(witness, &announcements));
    for (uint32_t i = 0; i < announcements; i++) {
        uint32_t step = 0;
        const void *event = NULL;
        OK(ksync_msc_announcement(witness, i, &step, NULL, &event, NULL));
        REQUIRE(step < *count && steps[step].event_count < MOST_EVENTS);
        steps[step].events[steps[step].event_count++] = *(const uint8_t *)event;
    }
    return steps;
}

static bool shows(const plain_model *m, const plain_replay *replay, bool has_loop, claim c) {
    if (replay->failing)
        return c.kind == KSYNC_FAULT_BAD_STATE && replay->failing & c.parties;
    if (is_amid_step(m, &replay->world))
        return false;
    int truths = true_properties(m, &replay->world);
    if (c.kind == KSYNC_FAULT_BAD_STATE)
        return c.properties & properties_of(m, ALWAYS) & ~truths;
    if (c.kind == KSYNC_FAULT_NEVER_REACHED)
        return c.properties & properties_of(m, SOMETIMES) & truths;
    plain_prospects p = prospects_from(m, &replay->world, MOST_PROSPECT_NODES);
    if (has_loop && m->is_weakly_fair && closes_loop(replay, false) && is_loop_fair(replay)) {
        p.starving |= replay->always_waiting;
        p.unsettled |= replay->sometimes_false & properties_of(m, EVENTUALLY);
    }
    return c.kind == KSYNC_FAULT_STARVATION       ? p.starving & c.parties
           : c.kind == KSYNC_FAULT_UNREAD_MESSAGE ? p.neglectful & c.parties
                                                  : p.unsettled & c.properties;
}

/* The first turn of a loop may leave copies. Unless the model is finite, each may leave mail. */
static const char *flaw_in_execution(const plain_model *m, bool is_finite, const ksync_msc *witness,
                                     claim c) {
    uint32_t count = 0;
    uint32_t first = 0;
    uint32_t length = 0;
    told_step *steps = steps_of(witness, &count);
    OK(ksync_msc_loop(witness, &first, &length));
    REQUIRE(!length || first + length == count);
    for (uint32_t i = 0; i < (TURNS_OF_LOOP - 1) * length; i++)
        steps[count++] = steps[first + i];
    plain_replays replays = replays_of(m, steps, (int)count, (int)(count - length));
    bool is_shown = replays.has_overflowed;
    bool closes = false;
    for (int i = 0; !is_shown && i < replays.count; i++) {
        if (length && !closes_loop(&replays.at[i], !is_finite))
            continue;
        closes = true;
        is_shown = shows(m, &replays.at[i], length, c);
    }
    free(steps);
    free(replays.at);
    if (is_shown)
        return NULL;
    if (!replays.count) {
        print_error("step %d cannot be taken\n", replays.steps_taken + 1);
        return "a witness is no execution";
    }
    return closes ? "a witness does not show what it claims" : "a loop does not close";
}

static claim claim_of(const ksync_result *result, uint32_t fault, const ksync_msc **witness) {
    claim c = {.parties = ANY, .properties = ANY};
    const char *name = NULL;
    uint32_t actor = KSYNC_NONE;
    OK(ksync_result_fault(result, fault, &c.kind, NULL, witness));
    OK(ksync_result_fault_property(result, fault, &name));
    OK(ksync_result_fault_process(result, fault, &actor, NULL));
    if (name && *name == 'p')
        return (claim){c.kind, 0, 1 << number_in(name)};
    if (name || actor != KSYNC_NONE)
        return (claim){c.kind, 1 << (name ? MOST_ACTORS + number_in(name) : (int)actor), 0};
    return c;
}

static bool is_real(const plain_model *m, const plain_faults *f, claim c) {
    switch (c.kind) {
    case KSYNC_FAULT_BAD_STATE:
        return f->has_bad_state;
    case KSYNC_FAULT_STARVATION:
        return f->starving & c.parties;
    case KSYNC_FAULT_UNREAD_MESSAGE:
        return f->neglectful & c.parties;
    case KSYNC_FAULT_NOT_EVENTUALLY:
        return f->unsettled & c.properties;
    case KSYNC_FAULT_NEVER_REACHED:
        return f->is_complete && properties_of(m, SOMETIMES) & ~f->reached & c.properties;
    default:
        return false;
    }
}

static const char *flaw_in_fault(const plain_model *m, const plain_faults *f,
                                 const ksync_result *result, uint32_t fault) {
    const ksync_msc *witness = NULL;
    claim c = claim_of(result, fault, &witness);
    /* Once a bad state can be reached, no other kind is defined. */
    if (f->has_bad_state && c.kind != KSYNC_FAULT_BAD_STATE)
        return NULL;
    if (f->is_complete && !is_real(m, f, c))
        return "a fault is not real";
    if (c.kind == KSYNC_FAULT_NEVER_REACHED)
        return f->reached & c.properties ? "a property that is never reached holds" : NULL;
    return flaw_in_execution(m, f->is_complete, witness, c);
}

static const char *flaw_in_kinds(const plain_model *m, const plain_faults *f,
                                 const ksync_result *result) {
    for (ksync_fault kind = KSYNC_FAULT_DEADLOCK; kind <= KSYNC_FAULT_NEVER_REACHED; kind++) {
        ksync_verdict occurs = KSYNC_VERDICT_UNKNOWN;
        bool is_there = is_real(m, f, (claim){kind, ANY, ANY});
        OK(ksync_result_kind(result, kind, &occurs, NULL, NULL));
        if (is_there && verdict_of(result) == KSYNC_VERDICT_SAFE)
            return "it is not safe";
        if (is_there && occurs == KSYNC_VERDICT_NO &&
            (!f->has_bad_state || kind == KSYNC_FAULT_BAD_STATE))
            return "a kind of fault that occurs is ruled out";
    }
    return NULL;
}

const char *flaw_in_result(const plain_model *m, const plain_faults *faults,
                           const ksync_result *result) {
    const char *flaw = flaw_in_kinds(m, faults, result);
    uint32_t count = 0;
    int shown = 0;
    OK(ksync_result_fault_count(result, &count));
    if ((verdict_of(result) == KSYNC_VERDICT_UNSAFE) != (count > 0))
        return "the verdict does not go with the faults";
    if (verdict_of(result) == KSYNC_VERDICT_UNKNOWN && !reason_of(result))
        return "it is unknown for no reason";
    for (uint32_t i = 0; !flaw && i < count; i++)
        flaw = flaw_in_fault(m, faults, result, i);
    OK(ksync_result_example_count(result, &count));
    for (uint32_t i = 0; !flaw && i < count; i++) {
        const char *name = NULL;
        const ksync_msc *execution = NULL;
        OK(ksync_result_example(result, i, &name, &execution));
        REQUIRE(name);
        shown |= 1 << number_in(name);
        flaw = flaw_in_execution(m, true, execution,
                                 (claim){KSYNC_FAULT_NEVER_REACHED, 0, 1 << number_in(name)});
    }
    if (!flaw && verdict_of(result) == KSYNC_VERDICT_SAFE && shown != properties_of(m, SOMETIMES))
        return "it is safe, but lacks an example";
    return flaw;
}
