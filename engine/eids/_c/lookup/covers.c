/* The cheapest way to take a symbol apart into the typed parts.
 *
 * A cover says which cells of the typed parts a symbol fills, and at what cost. A symbol's covers
 * are its marks, leaving it over, and the sums of its parts' covers; for each set of cells, only
 * the cheapest is kept. They do not depend on what holds the symbol, so each is worked out once.
 *
 * WHOLE leaves nothing over and WITH_MORE may, and both miss no cover. LOOSE also takes look-alikes
 * and pieces and may leave cells empty; it keeps only the few most promising covers. AT_MOST is
 * WITH_MORE without costs, and keeps only the covers that no other includes. It tells cheaply
 * whether there is a full one, since a long list has too many covers to try in vain.
 */
#include <string.h>

#include "search.h"

#define CHAIN_BITS 10
#define CHAINS (1 << CHAIN_BITS)

typedef struct {
    size_t count;
    Cover items[];
} Covers;

/* Covers that are being collected. Those whose cells have one hash are chained. */
typedef struct {
    Cover *covers;
    struct Chained { uint32_t chain, earlier; } *chained; /* for each cover; places count from 1 */
    size_t count, room;
    uint32_t latest[CHAINS]; /* never cleared: a place counts only if its cover is of that chain */
} Pile;

typedef struct Scratch {
    Pile root, all, first_two;
    Mark any_part;
    Covers *no_part; /* for the second of a rule that has one */
    Covers *left_over[MAX_WEIGHT + 1]; /* of a symbol that holds nothing */
} Scratch;

static const Covers NONE;

static void enlarge(Search *s, Pile *pile) {
    pile->covers = grown(s->work, pile->covers, &(size_t){pile->room}, sizeof(Cover));
    pile->chained = grown(s->work, pile->chained, &pile->room, sizeof *pile->chained);
}

/* Where to put a cover, or NULL if the pile has one as cheap. */
static inline Cover *place_for(Search *s, Pile *pile, uint64_t cells, int cost) {
    uint32_t chain = (uint32_t)(cells * 0x9E3779B97F4A7C15u >> (64 - CHAIN_BITS));
    uint32_t latest = pile->latest[chain];
    if (latest - 1 >= pile->count || pile->chained[latest - 1].chain != chain) latest = 0;
    for (uint32_t at = latest; at--; at = pile->chained[at].earlier)
        if (pile->covers[at].cells == cells)
            return cost < pile->covers[at].cost ? pile->covers + at : NULL;
    if (pile->count == pile->room) enlarge(s, pile);
    pile->chained[pile->count] = (struct Chained){chain, latest};
    pile->latest[chain] = (uint32_t)++pile->count;
    return pile->covers + pile->count - 1;
}

static inline void offer(Search *s, Pile *pile, Cover cover) {
    Cover *place = place_for(s, pile, cover.cells, cover.cost);
    if (place) *place = cover;
}

/* What a cover would cost if nothing else filled its cells, less a constant. */
static int outlook(const Search *s, const Cover *cover) {
    return cover->cost - cover->filled * s->q->costs.missing_stroke;
}

/* Lists the most promising covers from `first` on, the best first, and returns their number. */
static size_t promising(const Search *s, const Pile *pile, size_t first, int limit,
                        const Cover **best) {
    uint64_t keys[PROMISING_COVERS]; /* by outlook and then by place, sorted without a branch */
    size_t count = 0;
    memset(keys, 0xFF, sizeof keys);
    for (size_t i = first; i < pile->count; i++) {
        int own = outlook(s, pile->covers + i);
        uint64_t key = (uint64_t)((int64_t)own - INT32_MIN) << 32 | i;
        key |= -(uint64_t)((own >= limit) & !pile->covers[i].mark);
        for (size_t k = 0; k < PROMISING_COVERS; k++) {
            uint64_t less = key < keys[k] ? key : keys[k];
            key ^= keys[k] ^ less, keys[k] = less;
        }
    }
    for (; count < PROMISING_COVERS - first && ~keys[count]; count++)
        best[count] = pile->covers + (uint32_t)keys[count];
    return count;
}

static Covers *new_covers(Search *s, size_t count) {
    Covers *covers = take(s->work, sizeof *covers + count * sizeof(Cover));
    covers->count = count;
    return covers;
}

static const Covers *kept(Search *s, const Pile *pile) {
    if (!pile->count) return &NONE;
    Covers *covers = new_covers(s, pile->count);
    memcpy(covers->items, pile->covers, covers->count * sizeof(Cover));
    return covers;
}

/* Leaving the symbol over stays possible: it is the one cover with no cells, and comes first. */
static const Covers *kept_promising(Search *s, const Pile *pile) {
    const Cover *best[PROMISING_COVERS] = {pile->covers};
    int limit = pile->covers->cost + s->q->costs.any_missing;
    Covers *covers = new_covers(s, 1 + promising(s, pile, 1, limit, best + 1));
    for (size_t i = 0; i < covers->count; i++) covers->items[i] = *best[i];
    return covers;
}

/* After the cover with no cells, those whose cells are not all in another. */
static const Covers *kept_fullest(Search *s, const Pile *pile) {
    Covers *covers = new_covers(s, pile->count + 1);
    Cover *first = covers->items + 1, *end = first;
    covers->items[0] = (Cover){0};
    for (const Cover *cover = pile->covers + pile->count; cover-- > pile->covers;) {
        Cover *other = first;
        spend(s->work, 1 + (size_t)(end - first) / 8);
        while (other < end && cover->cells & ~other->cells) other++;
        if (other < end || !cover->cells) continue;
        for (other = first; other < end;)
            if (other->cells & ~cover->cells) other++;
            else *other = *--end;
        *end++ = (Cover){.cells = cover->cells};
    }
    covers->count = (size_t)(end - covers->items);
    return covers;
}

/* The cells of a repeated part are filled from the first on. False if there are too few. */
static inline bool add_cells(const Search *s, uint64_t a, uint64_t b, uint64_t *sum) {
    bool has_room = !(a & b & ~s->repeated_cells);
    *sum = a | b;
    for (uint64_t both = a & b & s->first_repeated_cells; both; both &= both - 1) {
        int first = __builtin_ctzll(both), most = s->typed_count[first];
        uint64_t all = ~(uint64_t)0 >> (64 - most);
        int count = 128 - __builtin_clzll(a >> first & all) - __builtin_clzll(b >> first & all);
        has_room &= count <= most;
        *sum |= all >> max(most - count, 0) << first;
    }
    return has_room;
}

/* The cells that another cover must fill, for the two to fill all. */
static uint64_t lacking(const Search *s, uint64_t cells) {
    uint64_t rest = s->all_cells & ~cells;
    for (uint64_t begun = cells & s->first_repeated_cells; begun; begun &= begun - 1) {
        int first = __builtin_ctzll(begun);
        uint64_t all = ~(uint64_t)0 >> (64 - s->typed_count[first]), empty = rest >> first & all;
        if (empty) rest ^= (empty ^ empty >> __builtin_ctzll(empty)) << first;
    }
    return rest;
}

static inline Cover sum_of(const Cover *a, const Cover *b, uint64_t cells, int cost) {
    return (Cover){
        cells, a->cost + b->cost + cost, a->left + b->left, a->filled + b->filled, -1, NULL, a, b};
}

static void add_sums(Search *s, CoverMode mode, Pile *pile, const Covers *as, const Covers *bs,
                     int cost, bool needs_cells) {
    for (const Cover *a = as->items; a < as->items + as->count; a++) {
        spend(s->work, 1 + bs->count * (3 + pile->count / CHAINS) / 2);
        for (const Cover *b = bs->items, *end = b + bs->count; b < end; b++) {
            uint64_t cells;
            bool has_room = add_cells(s, a->cells, b->cells, &cells) || mode == AT_MOST;
            if (has_room && (cells || !needs_cells)) offer(s, pile, sum_of(a, b, cells, cost));
        }
    }
}

static void add_full_sums(Search *s, Pile *pile, const Covers *as, const Covers *bs, int cost) {
    for (const Cover *a = as->items; a < as->items + as->count; a++) {
        uint64_t rest = lacking(s, a->cells);
        spend(s->work, 1 + bs->count / 32);
        for (const Cover *b = bs->items, *end = b + bs->count; b < end; b++)
            if (b->cells == rest) offer(s, pile, sum_of(a, b, s->all_cells, cost));
    }
}

static void add_marks(Search *s, CoverMode mode, Pile *pile, Symbol symbol) {
    for (const Mark *mark = may_be_marked(s, symbol) ? recall(&s->marks, (uint64_t)symbol) : NULL;
         mark; mark = mark->next)
        if (mode == LOOSE || mark->kind == EXACT_MARK)
            offer(s, pile, (Cover){mark->cells, mark->cost, 0, mark->filled, symbol, mark, 0, 0});
    if (s->unknown_slot >= 0) {
        const Mark *any = &s->scratch->any_part;
        int cost = s->g->weight[symbol] * s->q->costs.unknown_stroke;
        offer(s, pile, (Cover){any->cells, cost, 0, 0, symbol, any, NULL, NULL});
    }
}

static const Covers *left_over(Search *s, int weight) {
    const Costs *c = &s->q->costs;
    Covers **covers = s->scratch->left_over + weight;
    if (!*covers)
        (*covers = new_covers(s, 1))->items[0] =
            (Cover){.cost = c->left_chunk + weight * c->left_stroke, .left = weight};
    return *covers;
}

/* Starts the pile with the covers that do not take the symbol apart. */
static void start_with_itself(Search *s, CoverMode mode, Pile *pile, Symbol symbol) {
    pile->count = 0;
    if (mode != WHOLE) offer(s, pile, left_over(s, s->g->weight[symbol])->items[0]);
    add_marks(s, mode, pile, symbol);
}

/* NULL if they are still to be worked out. */
static inline const Covers *known_covers(Search *s, CoverMode mode, Symbol symbol) {
    if (has_bit(s->relevant[mode], symbol) || (mode == LOOSE && may_be_marked(s, symbol)))
        return recall(s->covers + mode, (uint64_t)symbol);
    return mode == WHOLE ? &NONE : left_over(s, s->g->weight[symbol]);
}

static bool applies(const Search *s, CoverMode mode, int32_t rule) {
    return s->g->regions[rule] & s->q->regions && (mode != WHOLE || s->g->kind[rule] != ALTERED);
}

static const Covers *covers_of(Search *s, CoverMode mode, Symbol symbol);

static inline const Covers *part_covers(Search *s, CoverMode mode, int32_t rule, int part) {
    Symbol symbol = s->g->parts[rule][part];
    if (!s->g->is_circular[rule]) {
        const Covers *covers = known_covers(s, mode, symbol);
        return covers ? covers : covers_of(s, mode, symbol);
    }
    start_with_itself(s, mode, &s->scratch->first_two, symbol);
    return kept(s, &s->scratch->first_two);
}

/* Adds the covers by one rule. Below the root, its parts' covers are known already. */
static void add_rule(Search *s, CoverMode mode, Pile *pile, int32_t rule, int cost) {
    const Costs *c = &s->q->costs;
    const Covers *parts[3] = {[1] = s->scratch->no_part};
    int count = parts_present(s->g, rule), kind = s->g->kind[rule];
    for (int i = 0; i < count; i++)
        if (!(parts[i] = part_covers(s, mode, rule, i))->count) return;
    if (count == 3) {
        s->scratch->first_two.count = 0;
        add_sums(s, mode, &s->scratch->first_two, parts[0], parts[1], 0, false);
        parts[0] = (mode == AT_MOST ? kept_fullest : kept)(s, &s->scratch->first_two);
        parts[1] = parts[2];
    }
    cost = kind == TWIN ? c->twin
                        : cost + (kind == RUN       ? c->run
                                  : kind == ALTERED ? c->altered
                                                    : 0);
    if (kind == OVERLAID && !(s->g->layouts[rule] & s->q->layouts)) cost += c->overlaid;
    if (pile != &s->scratch->root || mode == LOOSE)
        add_sums(s, mode, pile, parts[0], parts[1], cost, true);
    else add_full_sums(s, pile, parts[0], parts[1], cost);
}

/* A part whose covers are needed and not known yet, or -1. */
static Symbol unknown_part(Search *s, CoverMode mode, Symbol symbol, bool *has_parts) {
    const Grammar *g = s->g;
    EACH_RULE(rule, g, symbol) {
        int count = applies(s, mode, rule) ? parts_present(g, rule) : 0;
        *has_parts |= count && g->is_circular[rule];
        for (int i = 0; i < count && !g->is_circular[rule]; i++) {
            const Covers *covers = known_covers(s, mode, g->parts[rule][i]);
            if (!covers) return g->parts[rule][i];
            if (!covers->count) break;
            *has_parts |= mode == WHOLE ? i == count - 1 : covers->count > 1;
        }
    }
    return -1;
}

static const Covers *covers_of(Search *s, CoverMode mode, Symbol top) {
    const Covers *covers = known_covers(s, mode, top);
    if (covers) return covers;
    for (APPEND(s->work, s->pending) = top; s->pending.count;) {
        bool has_parts = false; /* that fill any cell */
        Symbol symbol = s->pending.items[s->pending.count - 1];
        Symbol part =
            has_bit(s->relevant[mode], symbol) ? unknown_part(s, mode, symbol, &has_parts) : -1;
        spend(s->work, 10);
        if (part >= 0) {
            APPEND(s->work, s->pending) = part;
            continue;
        }
        Pile *pile = &s->scratch->all;
        start_with_itself(s, mode, pile, symbol);
        if (has_parts)
            EACH_RULE(rule, s->g, symbol)
                if (applies(s, mode, rule))
                    add_rule(s, mode, pile, rule, s->g->is_named[symbol] ? s->q->costs.descend : 0);
        covers = mode == AT_MOST              ? kept_fullest(s, pile)
                 : mode == LOOSE && has_parts ? kept_promising(s, pile)
                                              : kept(s, pile);
        remember(s->work, s->covers + mode, (uint64_t)symbol, covers);
        s->pending.count--;
    }
    return covers;
}

static Scratch *scratch_of(Search *s) {
    if (s->scratch) return s->scratch;
    s->scratch = ZEROED(s->work, Scratch, 1);
    (s->scratch->no_part = new_covers(s, 1))->items[0] = (Cover){0};
    if (s->unknown_slot >= 0)
        s->scratch->any_part = (Mark){(uint64_t)1 << s->q->slots[s->unknown_slot].first_cell,
                                      .symbol = -1, .slot = s->unknown_slot};
    return s->scratch;
}

bool has_room_for_all(Search *s, Symbol target) {
    scratch_of(s);
    const Covers *most = covers_of(s, AT_MOST, target);
    return most->items[most->count - 1].cells == s->all_cells;
}

size_t best_covers(Search *s, CoverMode mode, Symbol target, int32_t rule, const Cover **best) {
    Pile *pile = &scratch_of(s)->root;
    pile->count = 0;
    if (rule < 0) add_marks(s, mode, pile, target);
    else if (applies(s, mode, rule)) {
        bool is_laid_otherwise = s->q->layouts && !(s->g->layouts[rule] & s->q->layouts);
        add_rule(s, mode, pile, rule, is_laid_otherwise ? s->q->costs.other_layout : 0);
    }
    if (mode == LOOSE) return promising(s, pile, 0, INT32_MAX, best);
    for (size_t i = 0; i < pile->count; i++)
        if (pile->covers[i].cells == s->all_cells) return *best = pile->covers + i, 1;
    return 0;
}
