#include "grammar.h"

#include <stdlib.h>
#include <string.h>

#define MAX_DEPTH 100 /* below this, and round a cycle, a part counts as undivided */
#define MAX_HELD 512  /* distinct parts listed for one target */
#define USUAL_WEIGHT 3

enum { UNSEEN, OPEN, SETTLED };

static uint8_t capped(int value) { return (uint8_t)(value < 250 ? value : 250); }

/* A part that is still open adds nothing, so `least` is right after one pass. `most` must also
 * cover that part's `least`, which takes a second. */
static void settle_symbol(Grammar *g, uint8_t *state, int32_t symbol, int depth) {
    state[symbol] = OPEN;
    Counts least = ~HIGH_BITS, most = 0;
    int height = 0, weight = 0;
    for (int32_t at = g->first[symbol]; at < g->first[symbol + 1]; at++) {
        const Description *d = g->descriptions + at;
        Counts low = 0, high = 0;
        int sum = 0;
        for (int i = 0; i < part_count(d); i++) {
            int32_t part = d->child[i];
            if (state[part] == UNSEEN && depth < MAX_DEPTH)
                settle_symbol(g, state, part, depth + 1);
            sum += g->facts[part].weight;
            if (state[part] == SETTLED) {
                low = plus(low, g->least[part]);
                if (g->facts[part].height >= height) height = g->facts[part].height + 1;
            }
            high = plus(high, state[part] == SETTLED ? g->most[part] : g->least[part]);
        }
        least = lesser(least, low);
        most = greater(most, high);
        if (!weight) weight = sum;
    }
    if (height || most) g->least[symbol] = least, g->most[symbol] = most;
    g->facts[symbol].height = capped(height);
    if (!g->facts[symbol].weight) g->facts[symbol].weight = capped(weight ? weight : USUAL_WEIGHT);
    state[symbol] = SETTLED;
}

bool settle(Grammar *g) {
    uint8_t *state = malloc(g->symbols);
    for (int pass = 0; state && pass < 2; pass++) {
        memset(state, UNSEEN, g->symbols);
        for (int32_t symbol = 0; symbol < (int32_t)g->symbols; symbol++)
            if (state[symbol] == UNSEEN) settle_symbol(g, state, symbol, 0);
    }
    bool had_memory = state;
    free(state);
    return had_memory;
}

bool list_holders(const Grammar *g, int32_t *bounds, int32_t *holders) {
    int32_t *seen_by = calloc(g->symbols * 2, sizeof *seen_by), held[MAX_HELD];
    if (!seen_by) return false;
    int32_t *filled = seen_by + g->symbols;
    for (int32_t target = 0; target < (int32_t)g->symbols; target++) {
        if (g->facts[target].prior == NO_TARGET) continue;
        seen_by[held[0] = target] = target + 1;
        for (int next = 0, count = 1; next < count; next++) {
            int32_t symbol = held[next];
            if (g->facts[symbol].is_named) {
                if (holders) holders[bounds[symbol] + filled[symbol]] = target;
                filled[symbol]++;
            }
            for (int32_t at = g->first[symbol]; at < g->first[symbol + 1]; at++)
                for (int i = 0; i < part_count(g->descriptions + at); i++) {
                    int32_t part = g->descriptions[at].child[i];
                    if (seen_by[part] != target + 1 && count < MAX_HELD)
                        seen_by[held[count++] = part] = target + 1;
                }
        }
    }
    bounds[0] = 0;
    for (size_t symbol = 0; symbol < g->symbols; symbol++)
        bounds[symbol + 1] = bounds[symbol] + filled[symbol];
    free(seen_by);
    return true;
}

/* ---- Regrouping ---- */

#define LAST_ROW_LAYOUT 1
#define END_OF_GROUP (-1)
#define MAX_STEPS 1000 /* past this, the answer is a cautious yes */

/* What is left of one side, from left to right. */
typedef struct Cell {
    int32_t symbol;
    int layout; /* of the group that it stands in */
    const struct Cell *next;
} Cell;

typedef struct {
    const Grammar *g;
    const Description *typed;
    int steps;
} Comparison;

static const Description *descriptions_of(const Comparison *c, int32_t symbol,
                                          const Description **end) {
    bool is_typed = (size_t)symbol >= c->g->symbols;
    const Description *first = is_typed ? c->typed + ((size_t)symbol - c->g->symbols)
                                        : c->g->descriptions + c->g->first[symbol];
    *end = is_typed ? first + 1 : c->g->descriptions + c->g->first[symbol + 1];
    return first;
}

static const Cell *push_parts(Cell cells[3], const Description *d, int layout, const Cell *next) {
    for (int i = 3; i--;)
        if (d->child[i] >= 0) cells[i] = (Cell){d->child[i], layout, next}, next = cells + i;
    return next;
}

static bool opens_in_place(const Description *d, int layout) {
    return d->kind == ALIAS || (d->layout == layout && layout <= LAST_ROW_LAYOUT);
}

static bool is_named(const Comparison *c, int32_t symbol) {
    return (size_t)symbol < c->g->symbols && c->g->facts[symbol].is_named;
}

/* The first of `a` is opened before that of `b`, never after, so that no case is tried twice. */
static bool agree(Comparison *c, const Cell *a, const Cell *b, bool may_open_a) {
    if (!a || !b || c->steps++ > MAX_STEPS) return a == b || c->steps > MAX_STEPS;
    if (a->symbol == b->symbol && agree(c, a->next, b->next, true)) return true;
    if (a->symbol == END_OF_GROUP || b->symbol == END_OF_GROUP) return false;
    Cell cells[2][3], ends[2] = {{END_OF_GROUP, 0, a->next}, {END_OF_GROUP, 0, b->next}};
    const Description *a_end, *a_first = descriptions_of(c, a->symbol, &a_end);
    const Description *b_end, *b_first = descriptions_of(c, b->symbol, &b_end);
    for (const Description *d = a_first; may_open_a && d < a_end; d++)
        if (opens_in_place(d, a->layout) &&
            agree(c, push_parts(cells[0], d, a->layout, a->next), b, true))
            return true;
    for (const Description *e = b_first; e < b_end; e++) {
        if (opens_in_place(e, b->layout)) {
            if (agree(c, a, push_parts(cells[1], e, b->layout, b->next), false)) return true;
        } else if (!is_named(c, a->symbol) || !is_named(c, b->symbol)) {
            for (const Description *d = a_first; d < a_end; d++)
                if (d->layout == e->layout &&
                    agree(c, push_parts(cells[0], d, d->layout, ends),
                          push_parts(cells[1], e, e->layout, ends + 1), true))
                    return true;
        }
    }
    return false;
}

bool may_be_regrouped(const Grammar *g, const Description *typed, int32_t symbol) {
    Comparison comparison = {g, typed, 0};
    Cell root = {(int32_t)g->symbols, UINT8_MAX, NULL}, target = {symbol, UINT8_MAX, NULL};
    return agree(&comparison, &root, &target, true);
}
