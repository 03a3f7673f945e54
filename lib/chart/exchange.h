#ifndef KS_EXCHANGE_H
#define KS_EXCHANGE_H

#include "chart/label.h"

enum {
    KS_MAX_LETTERS = 1 << 28
};

typedef struct {
    ks_label label;
    bool matched;
} ks_letter;

struct ksync_exchange {
    ks_vocabulary names;
    KS_VECTOR(ks_letter) letters;
};

bool ksync__exchange_add(ksync_exchange *word, ks_spelling spelling, bool matched);
void ksync__exchange_release(ksync_exchange *word);

/* Ends a call that fills `*word`: frees it unless `status` is KSYNC_OK, and returns `status`. */
ksync_status ksync__exchange_deliver(ksync_exchange **word, ksync_status status);

#endif
