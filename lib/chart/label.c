#include "chart/label.h"

#include "support/utf8.h"

bool ksync__spelling_of(const char *sender, const char *receiver, const char *message,
                        ks_spelling *spelling) {
    if (!ksync__is_name(sender) || !ksync__is_name(receiver) || !ksync__is_name(message))
        return false;
    *spelling = (ks_spelling){ks_slice_of(sender), ks_slice_of(receiver), ks_slice_of(message)};
    return true;
}

void ksync__spelling_give(ks_spelling spelling, const char **sender, const char **receiver,
                          const char **message) {
    KS_GIVE(sender, spelling.sender.at);
    KS_GIVE(receiver, spelling.receiver.at);
    KS_GIVE(message, spelling.message.at);
}

static bool is_complete(const ks_label *label) {
    return label->sender != KSYNC_NONE && label->receiver != KSYNC_NONE &&
           label->message != KSYNC_NONE;
}

bool ksync__label_find(const ks_intern *processes, const ks_intern *messages, ks_spelling spelling,
                       ks_label *label) {
    label->sender = ksync__intern_find(processes, spelling.sender);
    label->receiver = ksync__intern_find(processes, spelling.receiver);
    label->message = ksync__intern_find(messages, spelling.message);
    return is_complete(label);
}

bool ksync__vocabulary_add(ks_vocabulary *vocabulary, ks_spelling spelling, ks_label *label) {
    label->sender = ksync__intern_add(NULL, &vocabulary->processes, spelling.sender);
    label->receiver = ksync__intern_add(NULL, &vocabulary->processes, spelling.receiver);
    label->message = ksync__intern_add(NULL, &vocabulary->messages, spelling.message);
    return is_complete(label);
}

bool ksync__vocabulary_add_all(ks_vocabulary *vocabulary, const ks_vocabulary *source) {
    return ksync__intern_add_all(NULL, &vocabulary->processes, &source->processes) &&
           ksync__intern_add_all(NULL, &vocabulary->messages, &source->messages);
}

void ksync__vocabulary_release(ks_vocabulary *vocabulary) {
    ksync__intern_release(&vocabulary->processes);
    ksync__intern_release(&vocabulary->messages);
}
