/* A lock for a few instructions. Zeroed it is open, and it needs no clean-up. */
#ifndef KS_LOCK_H
#define KS_LOCK_H

#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

static inline void ks_lock(atomic_bool *is_locked) {
    while (atomic_exchange_explicit(is_locked, true, memory_order_acquire))
        (void)sched_yield();
}

static inline void ks_unlock(atomic_bool *is_locked) {
    atomic_store_explicit(is_locked, false, memory_order_release);
}

#endif
