#include "actors/naming.h"

#include "support/utf8.h"

static void name(const ks_behaviour *b, ksync_subject subject, uint32_t owner, ks_slice bytes,
                 uint32_t number, ks_text *text) {
    const ksync_model *model = b->model;
    const char *given = model->describe ? model->describe(model->describe_data, subject, owner,
                                                          bytes.at, bytes.size)
                                        : NULL;
    if (given && *given)
        ksync__add_printable(text, given);
    else
        ksync__text_format(text, "#%u", number);
}

void ksync__name_state(const ks_behaviour *behaviour, uint32_t state, ks_text *text) {
    uint32_t party = behaviour->states.at[state].party;
    name(behaviour,
         ks_is_monitor(behaviour->model, party) ? KSYNC_SUBJECT_MONITOR : KSYNC_SUBJECT_STATE,
         ks_own_number(behaviour->model, party), ks_state_bytes(behaviour, state), state, text);
}

void ksync__name_message(const ks_behaviour *behaviour, uint32_t receiver, uint32_t message,
                         ks_text *text) {
    if (message == KSYNC_NONE)
        ksync__text_add(text, "Down()");
    else
        name(behaviour, KSYNC_SUBJECT_MESSAGE, receiver,
             ks_intern_slice(&behaviour->values, message), message, text);
}

void ksync__name_event(const ks_behaviour *behaviour, uint32_t actor, uint32_t event,
                       ks_text *text) {
    name(behaviour, KSYNC_SUBJECT_EVENT, actor, ks_intern_slice(&behaviour->values, event), event,
         text);
}
