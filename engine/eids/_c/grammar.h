/* The tables of _lookup/grammar.py: symbols, each with any number of descriptions. */
#ifndef EIDS_GRAMMAR_H
#define EIDS_GRAMMAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UNKNOWN_PART 0 /* the symbol that equals nothing, not even itself */
#define OVERLAID 9     /* the layout ⿻ */
#define NO_TARGET 255  /* as a prior: no entry has this symbol */

enum { PLAIN, ALIAS, ALTERED, REMOVAL };

typedef struct {
    int32_t child[3];
    uint16_t regions;
    uint8_t layout, kind;
} Description;

typedef struct {
    uint8_t weight, height, prior, is_named;
} Facts;

/* Counts of eight kinds of stroke, one in each byte, each at most 127. */
typedef uint64_t Counts;
#define HIGH_BITS 0x8080808080808080u

typedef struct {
    size_t symbols;
    const int32_t *first; /* each symbol's first description, and the end of the last */
    const Description *descriptions;
    Facts *facts;
    Counts *least, *most; /* over all ways to take the symbol apart */
    const int32_t *holder_bounds, *holders; /* the targets that contain each symbol */
} Grammar;

/* The second operand of a removal is no part. */
static inline int part_count(const Description *d) {
    return d->kind == REMOVAL ? 1 : 1 + (d->child[1] >= 0) + (d->child[2] >= 0);
}

static inline Counts where_at_least(Counts a, Counts b) {
    return ((((a | HIGH_BITS) - b) & HIGH_BITS) >> 7) * 0xFF;
}

static inline bool none_above(Counts a, Counts b) { return !~where_at_least(b, a); }
static inline Counts lesser(Counts a, Counts b) { return a ^ ((a ^ b) & where_at_least(a, b)); }
static inline Counts greater(Counts a, Counts b) { return b ^ ((a ^ b) & where_at_least(a, b)); }

static inline Counts plus(Counts a, Counts b) {
    return ((a + b) | (((a + b) & HIGH_BITS) >> 7) * 0xFF) & ~HIGH_BITS;
}

static inline int excess(Counts a, Counts b) {
    Counts over = greater(a, b) - b,
           halves = (over & 0x00FF00FF00FF00FFu) + (over >> 8 & 0x00FF00FF00FF00FFu);
    return (int)(halves * 0x0001000100010001u >> 48);
}

/* Fills in heights, the counts of what has parts, and the weights that are zero. False without
 * memory. */
bool settle(Grammar *grammar);

/* With `holders` NULL, fills in `bounds`; then, given room, the holders. False without memory. */
bool list_holders(const Grammar *grammar, int32_t *bounds, int32_t *holders);

/* Whether moving the brackets of rows might turn a typed description into one of `symbol`'s.
 * `typed` has the root first; its part `symbols + n` stands for `typed[n]`. */
bool may_be_regrouped(const Grammar *grammar, const Description *typed, int32_t symbol);

#endif
