/* The tables that _lookup/grammar.py makes, under the names that it gives them.
 *
 * Symbols are numbered by weight and then by rarity, so a range of numbers is a range of weights,
 * and within one weight the likeliest characters come first.
 */
#ifndef LOOKUP_GRAMMAR_H
#define LOOKUP_GRAMMAR_H

#include <string.h>

#include "bits.h"
#include "strokes.h"

/* Python reads these from here, and STROKE_KINDS. */
#define LOOKUP_CONSTANTS(X)                                                                 \
    X(UNKNOWN_PART, 0) /* the symbol that equals nothing, not even itself */                \
    X(MAX_WEIGHT, 255)                                                                      \
    X(NO_TARGET, 255) /* as a rarity: no entry has this symbol */                           \
    X(TIER, 1 << 24) /* above any cost; added to the rank of a hit that is not `same` */    \
    X(MAX_SLOTS, 64)                                                                        \
    /* The kinds of rule. */                                                                \
    X(PLAIN, 0)                                                                             \
    X(TWIN, 1)     /* its one part is another code of the same shape */                     \
    X(OVERLAID, 2) /* its parts cross */                                                    \
    X(RUN, 3)      /* a part is neighbours in a row that look like it; no rule of shape */  \
    X(ALTERED, 4)  /* its first part is there, but changed; any other is what was removed */

#define AS_ENUM(name, value) name = value,
enum { LOOKUP_CONSTANTS(AS_ENUM) };

typedef Symbol Parts[3]; /* padded with -1 */

typedef struct {
    Symbol group;
    int32_t next;
} Link;

#define LOOKUP_TABLES(X)                                                                   \
    /* By symbol. */                                                                       \
    X(int32_t, first_rule) /* and the end of the last */                                   \
    X(uint8_t, weight)     /* strokes; no more than those of its parts, unless it is vague */ \
    X(bool, is_vague)      /* its weight is a guess */                                     \
    X(Strokes, strokes)    /* how many of each kind */                                     \
    X(uint8_t, rarity)                                                                     \
    X(bool, is_named)      /* it has a head; otherwise it is a group */                    \
    X(Symbol, twin)        /* the one that has the rules for all the codes of its shape */ \
    X(int32_t, first_link) /* to the groups that have its shape, or -1 */                  \
    X(int32_t, symbol_entry) /* its first, or -1 */                                        \
    X(Link, links)                                                                         \
    /* By rule. */                                                                         \
    X(Parts, parts)                                                                        \
    X(uint16_t, layouts) /* as bits */                                                     \
    X(uint16_t, regions)                                                                   \
    X(int32_t, entry)    /* that has this description, or -1 */                            \
    X(uint8_t, kind)                                                                       \
    X(bool, is_circular) /* its parts hold its owner, so they are not taken apart */       \
    /* The symbols that hold each at any depth, itself included: a list, or bits if many. */ \
    X(int32_t, first_holder)                                                               \
    X(Symbol, holders)                                                                     \
    X(int32_t, holder_row) /* or -1 */                                                     \
    X(uint64_t, holder_bits)                                                               \
    X(uint64_t, unindexed) /* those with too many parts to list, which may hold anything */ \
    X(uint64_t, targets)   /* those that an entry has */                                   \
    X(Symbol, first_of_weight) /* for each up to MAX_WEIGHT + 1 */

typedef struct {
#define AS_MEMBER(Type, name) Type *name;
    LOOKUP_TABLES(AS_MEMBER)
    Symbol symbols;
    size_t words;  /* of Bits */
    bool has_unindexed;
    unsigned rows;        /* the layouts whose brackets say nothing */
    unsigned alterations; /* those of ALTERED rules */
} Grammar;

#define EACH_RULE(rule, g, symbol) \
    for (int32_t rule = (g)->first_rule[symbol]; rule < (g)->first_rule[(symbol) + 1]; rule++)

#define EACH_GROUP_LIKE(link, g, symbol)                                                      \
    for (const Link *link = (g)->first_link[symbol] < 0 ? NULL                                \
                                                        : (g)->links + (g)->first_link[symbol]; \
         link; link = link->next < 0 ? NULL : (g)->links + link->next)

static inline int arity(const Parts parts) { return 1 + (parts[1] >= 0) + (parts[2] >= 0); }

/* How many of a rule's parts are there to be seen. */
static inline int parts_present(const Grammar *g, int32_t rule) {
    return g->kind[rule] == ALTERED ? 1 : arity(g->parts[rule]);
}

/* Asks for what marking it and finding its holders will read. A name has hundreds of meanings. */
static inline void fetch_symbol(const Grammar *g, Symbol symbol) {
    __builtin_prefetch(g->first_link + symbol), __builtin_prefetch(g->weight + symbol);
    __builtin_prefetch(g->holder_row + symbol), __builtin_prefetch(g->is_vague + symbol);
    __builtin_prefetch(g->holders + g->first_holder[symbol]);
}

static inline Bits copy_of(Work *work, const Grammar *g, const uint64_t *bits) {
    return memcpy(new_bits(work, g->words), bits, g->words * sizeof *bits);
}

static inline Bits copy_of_unindexed(Work *work, const Grammar *g) {
    return g->has_unindexed ? copy_of(work, g, g->unindexed) : no_bits(work, g->words);
}

static inline bool is_held_by(const Grammar *g, Symbol part, Symbol holder) {
    if (g->holder_row[part] >= 0)
        return has_bit(g->holder_bits + (size_t)g->holder_row[part] * g->words, holder);
    for (int32_t at = g->first_holder[part]; at < g->first_holder[part + 1]; at++)
        if (g->holders[at] >= holder) return g->holders[at] == holder;
    return false;
}

/* The steps that make a grammar, in this order: grammar.c, holders.c and groups.c. Each fills in
 * the tables that it names. */

/* is_circular; and is_vague, weight and strokes where they are not given. Needs no numbering. */
void weigh(Work *work, Grammar *g);
/* first_holder, holder_row and unindexed; and holders and holder_bits, which lie in the memory of
 * `work`. Returns the number of rows of bits. */
size_t list_holders(Work *work, Grammar *g);
/* first_link, and links, which lie in the memory of `work`. Returns their number. */
size_t link_groups(Work *work, Grammar *g);

#endif
