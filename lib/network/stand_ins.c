#include "network/stand_ins.h"

#include "network/compile.h"
#include "network/likeness.h"

static bool find_spare_labels(ks_budget *budget, const ks_network *network,
                              const ks_likeness *likeness, ks_indices *spare) {
    ks_words signature = {0};
    ks_intern signatures = {0};
    bool ok = true;
    for (uint32_t label = 0; ok && label < network->labels.count; label++) {
        uint32_t known = ks_intern_count(&signatures);
        ok = ksync__sign_label(budget, network, likeness, label, true, &signature) &&
             KS_PUSH(budget, &signature, network->labels.at[label].queue);
        uint32_t index = ok ? ksync__intern_add(budget, &signatures, KS_SLICE_OF_VECTOR(&signature))
                            : KSYNC_NONE;
        ok = index != KSYNC_NONE && ks_tick(budget, label) &&
             (index == known || KS_PUSH(budget, spare, network->labels.at[label].wired));
    }
    ksync__indices_make_set(spare);
    KS_RELEASE(budget, &signature);
    ksync__intern_release(budget, &signatures);
    return ok;
}

bool ksync__find_stand_ins(ks_budget *budget, const ks_question *question, ks_stand_ins *found) {
    ks_network *network = ksync__compile_unmerged(budget, question);
    ks_indices columns = {0};
    ks_likeness likeness = {0};
    bool ok = network != NULL;
    for (uint32_t label = 0; ok && label < network->labels.count; label++)
        ok = KS_PUSH(budget, &columns, label);
    ok = ok && ksync__find_likeness(budget, network, &columns, &likeness) &&
         (question->kind == KS_ASK_WORD ||
          find_spare_labels(budget, network, &likeness, &found->spare_labels));
    ks_swap_indices(&found->classes, &likeness.classes);
    ksync__likeness_release(budget, &likeness);
    KS_RELEASE(budget, &columns);
    ksync__network_free(budget, network);
    return ok;
}
