/* Sets of symbols, as bits. */
#ifndef LOOKUP_BITS_H
#define LOOKUP_BITS_H

#include <string.h>

#include "work.h"

#define LINE_WORDS 8

typedef int32_t Symbol;
typedef uint64_t *Bits; /* one for each symbol */

/* A set starts a line of the cache, or every other access in a loop over it would span two. */
static inline Bits new_bits(Work *work, size_t words) {
    uintptr_t start = (uintptr_t)NEW(work, uint64_t, words + LINE_WORDS);
    return (Bits)(start + -start % (LINE_WORDS * sizeof(uint64_t)));
}

static inline Bits no_bits(Work *work, size_t words) {
    return memset(new_bits(work, words), 0, words * sizeof(uint64_t));
}

static inline bool has_bit(const uint64_t *bits, Symbol symbol) {
    return bits[symbol >> 6] >> (symbol & 63) & 1;
}

static inline void set_bit(Bits bits, Symbol symbol) {
    bits[symbol >> 6] |= (uint64_t)1 << (symbol & 63);
}

static inline void clear_bit(Bits bits, Symbol symbol) {
    bits[symbol >> 6] &= ~((uint64_t)1 << (symbol & 63));
}

/* The first member from `start` on, or at least `end`. */
static inline Symbol next_bit(const uint64_t *bits, Symbol start, Symbol end) {
    if (start >= end) return end;
    const uint64_t *word = bits + (start >> 6), *last = bits + ((end - 1) >> 6);
    if (*word >> (start & 63)) return start + __builtin_ctzll(*word >> (start & 63));
    while (word++ < last)
        if (*word) return (Symbol)(word - bits) * 64 + __builtin_ctzll(*word);
    return end;
}

#define EACH_BIT(symbol, bits, start, end)                          \
    for (Symbol symbol = next_bit(bits, start, end); symbol < (end); \
         symbol = next_bit(bits, symbol + 1, end))

/* For loops over bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#if __GNUC__ >= 12
#define WIDE __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define WIDE __attribute__((target_clones("avx2", "default")))
#endif
#else
#define WIDE
#endif

void unite(Bits restrict into, const uint64_t *restrict other, size_t words);
void intersect_into(Bits into, const uint64_t *a, const uint64_t *b, size_t words);

#define BLOCK_WORDS 16 /* that are sieved at once; a set that is sieved has so many to spare */

#endif
