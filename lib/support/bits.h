/* Sets of up to 64 processes, and fields packed into 64-bit words. */
#ifndef KS_BITS_H
#define KS_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t ks_mask;
enum {
    KS_MASK_BITS = 64
};

static inline ks_mask ks_bit(uint64_t index) {
    return (ks_mask)1 << (index % KS_MASK_BITS);
}
static inline bool ks_has(ks_mask mask, uint64_t index) {
    return (mask & ks_bit(index)) != 0;
}
static inline ks_mask ks_low_bits(uint32_t count) {
    return count >= KS_MASK_BITS ? ~(ks_mask)0 : ks_bit(count) - 1;
}
static inline uint32_t ks_lowest(ks_mask mask) {
    return (uint32_t)__builtin_ctzll(mask);
}
static inline uint32_t ks_count_bits(ks_mask mask) {
    /* The builtin is a slow library call unless the target is known to have the instruction. */
    mask -= mask >> 1 & 0x5555555555555555U;
    mask = (mask & 0x3333333333333333U) + (mask >> 2 & 0x3333333333333333U);
    return (uint32_t)(((mask + (mask >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
}
static inline bool ks_several(ks_mask mask) {
    return (mask & (mask - 1)) != 0;
}

/* The number of bits that hold every value up to `largest`. */
static inline uint32_t ks_width(uint64_t largest) {
    return largest ? KS_MASK_BITS - (uint32_t)__builtin_clzll(largest) : 1;
}

/* Visits the members that `mask` has when the loop starts, lowest first. */
#define KS_EACH_BIT(index, mask)                                                                   \
    for (ks_mask index##_rest = (mask); index##_rest; index##_rest = 0)                            \
        for (uint32_t index = 0; index##_rest && ((index) = ks_lowest(index##_rest), true);        \
             index##_rest &= index##_rest - 1)

typedef struct {
    uint64_t *next;
    uint64_t pending;
    uint32_t used;
} ks_packer;

static inline ks_packer ks_packer_to(uint64_t *words) {
    return (ks_packer){.next = words};
}

/* `value` must fit in `width` bits, from 1 to 64. */
static inline void ks_pack(ks_packer *packer, uint64_t value, uint32_t width) {
    packer->pending |= value << packer->used;
    packer->used += width;
    if (packer->used >= KS_MASK_BITS) {
        *packer->next++ = packer->pending;
        packer->used -= KS_MASK_BITS;
        packer->pending = packer->used ? value >> (width - packer->used) : 0;
    }
}

static inline void ks_pack_end(ks_packer *packer) {
    if (packer->used)
        *packer->next++ = packer->pending;
}

typedef struct {
    const uint64_t *words;
    size_t position;
} ks_unpacker;

static inline uint64_t ks_unpack(ks_unpacker *unpacker, uint32_t width) {
    const uint64_t *word = unpacker->words + unpacker->position / KS_MASK_BITS;
    uint32_t shift = unpacker->position % KS_MASK_BITS;
    uint64_t value = word[0] >> shift;
    if (shift && shift + width > KS_MASK_BITS)
        value |= word[1] << (KS_MASK_BITS - shift);
    unpacker->position += width;
    return value & ks_low_bits(width);
}

static inline uint32_t ks_words_for(size_t bits) {
    return (uint32_t)((bits + KS_MASK_BITS - 1) / KS_MASK_BITS);
}

#endif
