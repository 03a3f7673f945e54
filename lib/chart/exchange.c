#include "chart/exchange.h"

#include <stdlib.h>

#include "support/error.h"

bool ksync__exchange_add(ksync_exchange *word, ks_spelling spelling, bool matched) {
    ks_letter letter = {.matched = matched};
    return ksync__vocabulary_add(&word->names, spelling, &letter.label) &&
           KS_PUSH(NULL, &word->letters, letter);
}

void ksync__exchange_release(ksync_exchange *word) {
    ksync__vocabulary_release(&word->names);
    KS_FREE(&word->letters);
}

ksync_status ksync__exchange_deliver(ksync_exchange **word, ksync_status status) {
    if (status != KSYNC_OK) {
        ksync_exchange_free(*word);
        *word = NULL;
    }
    return status;
}

ksync_status ksync_exchange_new(ksync_exchange **word) {
    KS_REQUIRE(word);
    *word = calloc(1, sizeof **word);
    return ks_outcome(NULL, *word);
}

void ksync_exchange_free(ksync_exchange *word) {
    if (word)
        ksync__exchange_release(word);
    free(word);
}

ksync_status ksync_exchange_append(ksync_exchange *word, const char *sender, const char *receiver,
                                   const char *message, ksync_bool matched) {
    ks_spelling spelling;
    KS_REQUIRE(word && ksync__spelling_of(sender, receiver, message, &spelling));
    if (word->letters.count >= KS_MAX_LETTERS)
        return KSYNC_ERROR_TOO_LARGE;
    return ks_outcome(NULL, ksync__exchange_add(word, spelling, matched));
}

ksync_status ksync_exchange_length(const ksync_exchange *word, uint32_t *length) {
    KS_REQUIRE(word && length);
    *length = (uint32_t)word->letters.count;
    return KSYNC_OK;
}

ksync_status ksync_exchange_letter(const ksync_exchange *word, uint32_t letter, const char **sender,
                                   const char **receiver, const char **message,
                                   ksync_bool *matched) {
    KS_REQUIRE(word && letter < word->letters.count);
    ksync__spelling_give(ks_spell(&word->names, word->letters.at[letter].label), sender, receiver,
                         message);
    KS_GIVE(matched, word->letters.at[letter].matched);
    return KSYNC_OK;
}
