/* The best hits, in one order that does not depend on how many are wanted.
 *
 * Hits are ordered by whether they fit as `same`, then by cost, then by symbol. Every candidate has
 * a floor that is known without looking at it. That is no lower bound of its price but a clamp: a
 * price below it is raised to it, and a `contains` price far above it is lowered. So once the page
 * is full, a candidate whose floor is above the page's last cost is skipped, and nothing is lost.
 */
#include <stdlib.h>
#include <string.h>

#include "search.h"

#define FIRST_NEAR 24
#define MOST_NEAR 100
#define AT_ONCE 16
#define NO_BOUND (INT32_MAX / 2)

/* The hits of one tier so far: a heap, with the worst on top. */
typedef struct {
    LIST(Hit) hits;
    size_t room;
    int most; /* that a hit may cost while there is room */
} Page;

static int by_rank(const void *left, const void *right) {
    const Hit *a = left, *b = right;
    return a->price.cost != b->price.cost ? a->price.cost - b->price.cost : a->symbol - b->symbol;
}

static int bound_of(const Page *page) {
    return page->hits.count < page->room ? page->most : page->hits.items->price.cost;
}

static bool may_enter(const Page *page, int floor, Symbol symbol) {
    int bound = bound_of(page);
    if (floor != bound) return floor < bound;
    return page->hits.count < page->room || symbol < page->hits.items->symbol;
}

static void enter(Search *s, Page *page, Hit hit, int prior, int floor) {
    hit.price.cost = max(hit.price.cost + prior, floor);
    if (s->q->unlikely && has_bit(s->q->unlikely, hit.symbol))
        hit.price.cost += s->q->costs.unlikely;
    if (!may_enter(page, hit.price.cost, hit.symbol)) return;
    size_t at = 0, count = page->hits.count;
    if (count < page->room) {
        APPEND(s->work, page->hits) = hit;
        for (at = count; at && by_rank(page->hits.items + (at - 1) / 2, &hit) < 0;
             at = (at - 1) / 2)
            page->hits.items[at] = page->hits.items[(at - 1) / 2];
    } else {
        for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
            Hit *children = page->hits.items + child;
            child += child + 1 < count && by_rank(children, children + 1) < 0;
            if (by_rank(&hit, page->hits.items + child) > 0) break;
            page->hits.items[at] = page->hits.items[child];
        }
    }
    page->hits.items[at] = hit;
}

static bool has_cover(Search *s, CoverMode mode, Symbol symbol, Price *price) {
    if (may_have_cover(s, mode, symbol)) return price_of(s, mode, symbol, NO_BOUND, price);
    assert(!price_of(s, mode, symbol, NO_BOUND, price));
    *price = (Price){0, -1, NULL};
    return false;
}

/* Whether a candidate fits in this stage. A list of parts is judged by its cover. A description is
 * judged by its shape, and a cover only gives its price. */
static bool fits(Search *s, Stage stage, Symbol symbol, const uint64_t *holding, Price *price) {
    const Costs *c = &s->q->costs;
    Symbol root = s->q->shape.root;
    CoverMode mode = stage == SAME_STAGE ? WHOLE : WITH_MORE;
    if (root < 0) return has_cover(s, mode, symbol, price);
    if (stage == SAME_STAGE ? !is_same_shape(s, root, symbol) : !holds_shape(s, symbol, holding))
        return false;
    int over = max(s->g->weight[symbol] - s->weight, 0), most = c->regrouped;
    if (stage != SAME_STAGE) most += c->other_layout + c->left_chunk + over * c->left_stroke;
    else if (s->unknown_slot >= 0) most += over * c->unknown_stroke;
    if (!has_cover(s, mode, symbol, price)) price->cost = most;
    else if (stage == SAME_STAGE)
        price->cost = min(price->cost, most + cost_of_stand_ins(s, price->cover));
    return true;
}

/* Whether it fits in the CONTAINS_STAGE, at whatever price. */
static bool contains(Search *s, Symbol symbol, const uint64_t *holding) {
    if (s->q->shape.root >= 0) return holds_shape(s, symbol, holding);
    assert(has_room_for_all(s, symbol) == price_of(s, WITH_MORE, symbol, NO_BOUND, &(Price){0}));
    if (s->q->part_count >= MANY_PARTS) return has_room_for_all(s, symbol);
    return price_of(s, WITH_MORE, symbol, NO_BOUND, &(Price){0}); /* as it soon will be anyway */
}

/* A pass over all the candidates of a stage. */
typedef struct {
    Stage stage;
    int rarity, by_weight;
    const uint64_t *pool; /* its candidates */
    const uint64_t *holding;
    Page *page;
    Symbol waiting[MOST_FETCHED]; /* to be tried together, since they lie far apart in memory */
    int floors[AT_ONCE], count;
} Round;

static int floor_of(const Search *s, const Round *round, Symbol symbol) {
    return round->by_weight + s->g->rarity[symbol] * round->rarity / EIGHTHS +
           least_cost_of_parts(s, symbol);
}

#ifndef NDEBUG
/* Of the candidates from `at` to `end` that `tried` lacks in the word of each. */
static bool none_may_enter(Search *s, const Round *round, Symbol at, Symbol end, uint64_t tried) {
    EACH_BIT(symbol, round->pool, at, end)
        if (!(tried >> (symbol & 63) & 1) &&
            may_enter(round->page, floor_of(s, round, symbol), symbol))
            return false;
    return true;
}
#endif

static void try_waiting(Search *s, Round *round) {
    bool is_deep = round->stage != SAME_STAGE || s->q->shape.root >= 0; /* or most fail a glance */
    fetch_rules(s, WITH_MORE, round->waiting, round->count, is_deep);
    for (int i = 0; i < round->count; i++) {
        Hit hit = {round->waiting[i], round->stage, {0}};
        int prior = s->g->rarity[hit.symbol] * round->rarity / EIGHTHS, floor = round->floors[i];
        if (!may_enter(round->page, floor, hit.symbol) ||
            !fits(s, hit.stage, hit.symbol, round->holding, &hit.price))
            continue;
        if (hit.stage != SAME_STAGE)
            hit.price.cost = min(hit.price.cost, floor - prior + s->q->costs.most_detours);
        enter(s, round->page, hit, prior, floor);
    }
    round->count = 0;
}

/* Tries the candidates from `at` to `end`, which are of one weight. */
static void try_weight(Search *s, Round *round, Symbol at, Symbol end) {
    const Grammar *g = s->g;
    for (; (at = next_bit(round->pool, at, end)) < end; at = (at | 63) + 1) {
        int allowed =
            bound_of(round->page) - round->by_weight - g->rarity[at] * round->rarity / EIGHTHS;
        assert(allowed >= 0 || none_may_enter(s, round, at, end, 0));
        if (allowed < 0) return; /* the rest are rarer */
        uint64_t word = round->pool[at / 64] & with_parts_for(s, at / 64, allowed);
        assert(none_may_enter(s, round, at, min(end, (at | 63) + 1), word));
        for (word &= ~(uint64_t)0 << (at & 63); word; word &= word - 1) {
            Symbol symbol = (at & ~63) + __builtin_ctzll(word);
            if (symbol >= end) return;
            spend(s->work, 8);
            int floor = floor_of(s, round, symbol);
            round->waiting[round->count] = symbol, round->floors[round->count] = floor;
            round->count += may_enter(round->page, floor, symbol);
            if (round->count == AT_ONCE) try_waiting(s, round);
        }
    }
}

static void try_all(Search *s, Stage stage, Bits pool, const uint64_t *holding, int last_weight,
                    Page *page) {
    const Costs *c = &s->q->costs;
    bool is_same = stage == SAME_STAGE;
    Round round = {stage, is_same ? c->rarity : c->loose_rarity, .pool = pool, holding, page};
    int base = is_same ? 0 : c->left_chunk + c->least_detours * (s->q->part_count - 1);
    int slope = s->unknown_slot >= 0 ? c->unknown_stroke : is_same ? 0 : c->left_stroke, reach = 0;
    for (int i = 0; i < s->q->part_count; i++) reach += usual_reach(s->q->slots + s->q->order[i]);
    for (int weight = 1; weight <= last_weight; weight++) {
        round.by_weight = base + slope * max(weight - reach, 0);
        if (round.by_weight > bound_of(page)) break;
        try_weight(s, &round, s->g->first_of_weight[weight], s->g->first_of_weight[weight + 1]);
    }
    try_waiting(s, &round);
}

/* Tries the likely ones from `first` to `end`, whose estimates are `least` or more. Returns the
 * last one's, or -1 if none after it can enter. Each has a higher floor than the one before, so
 * that few are tried. */
static int try_near(Search *s, const uint64_t *eligible, const uint64_t *holding, int first,
                    int end, int least, int slope, Page *page) {
    Likely *likely;
    while (end > first && least + (end - 1) * slope / EIGHTHS > bound_of(page)) end--;
    if (end == first) return -1;
    int bound = bound_of(page) - first * slope / EIGHTHS;
    int count = (int)likely_near(s, eligible, end, bound, &likely);
    Symbol symbols[MOST_FETCHED];
    for (int place = first; place < count; place++) symbols[place - first] = likely[place].symbol;
    fetch_rules(s, LOOSE, symbols, min(count - first, FIRST_NEAR), true);
    for (int place = first; place < count; place++) {
        Hit hit = {likely[place].symbol, NEAR_STAGE, {0}};
        int floor = likely[place].estimate + place * slope / EIGHTHS;
        assert(has_bit(eligible, hit.symbol));
        assert(!place || likely[place - 1].estimate <= likely[place].estimate);
        if (floor > bound_of(page)) return -1;
        if (has_bit(holding, hit.symbol) && contains(s, hit.symbol, holding)) continue;
        int prior = s->g->rarity[hit.symbol] * s->q->costs.loose_rarity / EIGHTHS;
        if (price_of(s, LOOSE, hit.symbol, bound_of(page) - prior, &hit.price))
            enter(s, page, hit, prior, floor);
    }
    return count == end ? likely[count - 1].estimate : -1;
}

static Bits common_to(Search *s, const uint64_t *a, const uint64_t *b, Symbol end) {
    Bits both = new_bits(s->work, s->g->words + BLOCK_WORDS);
    size_t words = ((size_t)end + 63) / 64;
    intersect_into(both, a, b, words);
    memset(both + words, 0, BLOCK_WORDS * sizeof *both);
    return both;
}

#ifndef NDEBUG
/* Whether a list of parts has no cover in a sample of the symbols that `pool` leaves out. */
static bool misses_none(Search *s, CoverMode mode, const uint64_t *pool, Symbol pool_end) {
    for (Symbol symbol = s->weight; symbol < s->g->symbols && s->q->shape.root < 0; symbol += 97)
        if ((symbol >= pool_end || !has_bit(pool, symbol)) && has_bit(s->g->targets, symbol) &&
            price_of(s, mode, symbol, NO_BOUND, &(Price){0}))
            return false;
    return true;
}
#endif

static void sort_into(Search *s, Page *page, Page *all) {
    if (page->hits.count) qsort(page->hits.items, page->hits.count, sizeof(Hit), by_rank);
    for (size_t i = 0; i < page->hits.count; i++) {
        assert(!i || by_rank(page->hits.items + i - 1, page->hits.items + i) < 0);
        assert(page->hits.items[i].price.cost < TIER && all->hits.count < s->q->wanted);
        APPEND(s->work, all->hits) = page->hits.items[i];
    }
}

static bool has_names(const Question *q) {
    for (int i = 0; i < q->slot_count; i++)
        if (q->slots[i].symbol < 0 && q->slots[i].exact.count > 1) return true;
    return false;
}

size_t rank(Search *s, Hit **hits) {
    const Grammar *g = s->g;
    const Question *q = s->q;
    Page same = {.room = q->wanted, .most = q->worst_rank}, all = {0};
    mark_exact(s);
    int heaviest = heaviest_same(s, q->shape.root);
    Symbol end = q->last_stage == SAME_STAGE ? g->first_of_weight[heaviest + 1] : g->symbols;
    Bits eligible = common_to(s, g->targets, q->allowed ? q->allowed : g->targets, end);
    Bits holding = candidates(s, q->shape.root, end), pool = common_to(s, holding, eligible, end);
    assert(misses_none(s, WHOLE, holding, g->first_of_weight[heaviest + 1]));
    assert(q->last_stage == SAME_STAGE || misses_none(s, WITH_MORE, holding, end));

    /* The very character that was typed comes first, however rare it is. */
    Symbol itself = q->part_count == 1 && q->shape.root < 0 ? q->slots->symbol : -1;
    if (itself > UNKNOWN_PART && itself < end && has_bit(eligible, itself)) {
        clear_bit(pool, itself), clear_bit(eligible, itself);
        APPEND(s->work, all.hits) = (Hit){itself, SAME_STAGE, {-1, -1, NULL}};
        same.room--;
    }
    if (has_names(q)) count_votes(s); /* their many meanings differ in cost, which gives a floor */
    bool has_light =
        q->shape.root < 0 && s->unknown_slot < 0 && (has_names(q) || heaviest > s->weight + 1);
    if (same.room)
        try_all(s, SAME_STAGE, has_light ? common_to(s, pool, light_enough(s), end) : pool, holding,
                heaviest, &same);
    sort_into(s, &same, &all);

    Page others = {.room = q->wanted - all.hits.count, .most = q->worst_rank - TIER};
    if (others.room && others.most >= 0 && q->last_stage != SAME_STAGE) {
        for (const Hit *hit = same.hits.items; same.hits.count--; hit++)
            clear_bit(eligible, hit->symbol), clear_bit(pool, hit->symbol);
        /* The likeliest near ones soon fill the page, and so bound the search for the others. */
        int slope = all.hits.count ? q->costs.near_beside_same : q->costs.later_near;
        if (!s->votes) count_votes(s);
        int least = q->last_stage == NEAR_STAGE ? 0 : -1;
        if (least >= 0) least = try_near(s, eligible, holding, 0, FIRST_NEAR, 0, slope, &others);
        try_all(s, CONTAINS_STAGE, pool, holding, MAX_WEIGHT, &others);
        if (least >= 0)
            try_near(s, eligible, holding, FIRST_NEAR, MOST_NEAR, least, slope, &others);
        sort_into(s, &others, &all);
    }
    *hits = all.hits.items;
    return all.hits.count;
}
