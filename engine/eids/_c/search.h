/* What align.c, which chooses characters, shares with search.c, which lines one up. */
#ifndef EIDS_SEARCH_H
#define EIDS_SEARCH_H

#include "align.h"

#define MAX_ITEMS 64
#define MAX_DEPTH 200
#define DEEPEST_SPLIT 2 /* of a typed part */
#define MOST_SPLITS 3
#define LEAST_SPLIT_WEIGHT 3

enum { TYPED, FOUND };
/* A symbol's marks say which slots it fills, and which piece of a typed part it is. Both wrap. */
#define SLOT_MARK(slot) (1u << (slot) % 8)
#define PIECE_MARK(piece) (1u << (8 + (piece) % 22))
#define STROKE_MARK (1u << 30) /* any piece of one stroke: it counts only in a whole fit */
#define EXAMINED (1u << 31)
#define PIECE_MARKS (EXAMINED - SLOT_MARK(7) * 2)

typedef struct {
    uint32_t own, inside;
} Marks;

typedef struct {
    int32_t symbol;
    uint32_t place; /* orders the items of a side as they are written */
    uint8_t slot, level, splits;
    bool is_named;
} Item;

typedef struct {
    uint32_t place[2];
    int32_t symbol;
    uint8_t slot, splits;
} Pair;

typedef struct {
    const Grammar *g;
    const Question *q;
    Marks *marks;
    uint8_t *tiles;
    unsigned pieces;
    bool is_whole; /* nothing may be over or missing */
    Counts slot_least[MAX_SLOTS], slot_most[MAX_SLOTS], least, most;
    int slot_reach[MAX_SLOTS]; /* the most strokes that it can account for */
    Item items[2][MAX_ITEMS];
    Pair pairs[MAX_DEPTH * 3 + MAX_ITEMS];
    int steps_each, steps, bound;
    int32_t best[ROW_HEADER + MAX_SLOTS];
} Search;

#define EACH_DESCRIPTION(d, s, symbol)                                         \
    for (const Description *d = (s)->g->descriptions + (s)->g->first[symbol], \
         *d##_end = (s)->g->descriptions + (s)->g->first[(symbol) + 1]; d < d##_end; d++)

static inline int max(int a, int b) { return a > b ? a : b; }
static inline int min(int a, int b) { return a < b ? a : b; }

static inline int prior_of(const Search *s, int32_t target) {
    return s->g->facts[target].prior *
           (s->is_whole ? s->q->costs.rarity : s->q->costs.loose_rarity) / 8;
}

static inline bool may_split(const Search *s, int32_t symbol, int splits, const Description *d) {
    return d->kind == ALIAS ||
           (splits < DEEPEST_SPLIT && s->g->facts[symbol].weight >= LEAST_SPLIT_WEIGHT);
}

/* Whether `target` lines up for less than `bound`. If so, `s->best` has the row. */
bool try_target(Search *s, int32_t target, int bound);

#endif
