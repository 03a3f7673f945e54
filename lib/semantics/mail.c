#include "semantics/mail.h"

bool ksync__enqueue(ks_budget *budget, ks_mail *mail, uint32_t queue, uint32_t item) {
    uint32_t place = (uint32_t)mail->sent.count;
    while (mail->queues.count <= queue)
        if (!KS_PUSH(budget, &mail->queues, (ks_queue_ends){0}))
            return false;
    if (!KS_PUSH(budget, &mail->sent, (ks_queued){item, KSYNC_NONE}))
        return false;
    ks_queue_ends *ends = &mail->queues.at[queue];
    *(ends->length++ ? &mail->sent.at[ends->last].behind : &ends->first) = place;
    ends->last = place;
    return true;
}

uint32_t ksync__dequeue(ks_mail *mail, uint32_t queue) {
    ks_queue_ends *ends = &mail->queues.at[queue];
    ks_queued first = mail->sent.at[ends->first];
    ends->first = first.behind;
    ends->length--;
    return first.item;
}

void ksync__mail_release(ks_mail *mail) {
    KS_FREE(&mail->queues);
    KS_FREE(&mail->sent);
}
