#ifndef KS_MODEL_BUILDER_H
#define KS_MODEL_BUILDER_H

#include "model/channels.h"

/* A process that is given by callbacks. */
typedef struct {
    uint32_t process;
    ks_bytes initial;
    ksync_step_callback step;
    ksync_receive_callback receive;
    ksync_spell_callback spell;
    void *data;
} ks_program;

struct ksync_builder {
    ksync_system draft;
    ks_channel_uses uses;
    ks_indices lossy;
    bool names_peers;
    KS_VECTOR(ks_program) programs;
};

/* Starts a system with all that was added. The programs have no states there, and it is not sealed.
 */
ksync_status ksync__copy_draft(const ksync_builder *builder, ksync_system *system,
                               ksync_error **error);

/* As ksync_builder_add_state(), with a trait, or KS_TRAIT_COUNT for none. */
ksync_status ksync__add_state_with(ksync_builder *builder, const char *process, const char *state,
                                   ks_trait trait, ksync_error **error);

#endif
