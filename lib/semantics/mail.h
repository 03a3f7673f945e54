/* FIFO queues along one execution, where each step costs the same however much is on its way. */
#ifndef KS_SEMANTICS_MAIL_H
#define KS_SEMANTICS_MAIL_H

#include "support/vector.h"

typedef struct {
    uint32_t item;   /* whatever the user knows a message by */
    uint32_t behind; /* the next of its queue, or KSYNC_NONE */
} ks_queued;

typedef struct {
    uint32_t first, last; /* in `sent`, unless the queue is empty */
    uint32_t length;
} ks_queue_ends;

/* Zeroed, all queues are empty. */
typedef struct {
    KS_VECTOR(ks_queue_ends) queues;
    KS_VECTOR(ks_queued) sent;
} ks_mail;

bool ksync__enqueue(ks_budget *budget, ks_mail *mail, uint32_t queue, uint32_t item);

/* Gives the first item of a queue, which must have one. */
uint32_t ksync__dequeue(ks_mail *mail, uint32_t queue);

void ksync__mail_release(ks_mail *mail);

static inline uint32_t ks_mail_length(const ks_mail *mail, uint32_t queue) {
    return queue < mail->queues.count ? mail->queues.at[queue].length : 0;
}

/* KSYNC_NONE if the queue is empty. */
static inline uint32_t ks_first_item(const ks_mail *mail, uint32_t queue) {
    return ks_mail_length(mail, queue) ? mail->sent.at[mail->queues.at[queue].first].item
                                       : KSYNC_NONE;
}

#endif
