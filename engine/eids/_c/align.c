/* Both sides are bags of symbols, and equal symbols cancel. The highest that is left cannot come
 * from taking a lower one apart, so it is itself taken apart, matched to a stand-in, or given up.
 * The search branches on that choice, and is bounded by the best cost so far.
 */
#include "align.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ITEMS 64
#define MAX_DEPTH 200
#define WHOLE_STEPS 500 /* for one character */
#define LOOSE_STEPS 150
#define QUICK_STEPS 24 /* where a whole fit is known, and the others matter less */
#define ALL_WHOLE_STEPS 40000
#define DEEPEST_SPLIT 2 /* of a typed part */
#define MOST_SPLITS 3
#define LEAST_SPLIT_WEIGHT 3
#define COMMON_PIECE 15000 /* holders of a piece that says too little to vote */
#define MAX_ESTIMATE 1024
#define BLOCK 32
#define FEW_SLOTS 7
#define RARE 13 /* a prior */
#define NO_TILING 100

/* For the loops over all symbols. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif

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
    uint64_t open[2], waiting; /* bits of items; a waiting one is typed, and will not be split */
    int cost, flags, splits, pairs, depth, description;
    int left_chunks, left_weight;
    Counts left_least, left_most;
} State;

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

#define EACH_BIT(bit, mask) \
    for (uint64_t bit##_rest = (mask), bit; bit##_rest && (bit = (uint64_t)__builtin_ctzll(bit##_rest), 1); \
         bit##_rest &= bit##_rest - 1)
#define BIT(bit) ((uint64_t)1 << (bit))
#define EACH_DESCRIPTION(d, s, symbol)                                         \
    for (const Description *d = (s)->g->descriptions + (s)->g->first[symbol], \
         *d##_end = (s)->g->descriptions + (s)->g->first[(symbol) + 1]; d < d##_end; d++)

static int max(int a, int b) { return a > b ? a : b; }
static int min(int a, int b) { return a < b ? a : b; }

static int prior_of(const Search *s, int32_t target) {
    return s->g->facts[target].prior * (s->is_whole ? s->q->costs.rarity : s->q->costs.loose_rarity) / 8;
}

static int option_cost(const Search *s, int slot, int32_t symbol) {
    int32_t low = s->q->slots[slot].first_option, high = s->q->slots[slot].end_option;
    while (low < high) {
        const Option *middle = s->q->options + (low + high) / 2;
        if (middle->symbol == symbol) return middle->cost;
        if (middle->symbol < symbol) low = (low + high) / 2 + 1;
        else high = (low + high) / 2;
    }
    return -1;
}

static int weight_of(const Search *s, const Item *typed) {
    return typed->level ? s->g->facts[typed->symbol].weight : s->q->slots[typed->slot].weight;
}

/* Strokes that are both over and missing are one wrong part, which is the lesser fault. */
static int misfit(const Search *s, int left_chunks, int left_weight, int missing_weight) {
    const Costs *c = &s->q->costs;
    int replaced = min(left_weight, missing_weight);
    return max(left_chunks - s->q->wildcards, 0) * c->left_chunk + replaced * c->replaced_stroke +
           (left_weight - replaced) * c->left_stroke + (missing_weight - replaced) * c->missing_stroke;
}

static int count_inversions(const Search *s, int count) {
    uint32_t typed[MAX_DEPTH * 3 + MAX_ITEMS];
    int inversions = 0;
    for (int i = 0; i < count; i++) typed[i] = s->pairs[i].place[TYPED];
    for (int pass = 0; pass < 2; pass++) /* equal parts are first put in order, which is free */
        for (int i = 0; i < count; i++)
            for (int j = 0; j < i; j++) {
                const Pair *a = s->pairs + i, *b = s->pairs + j;
                if ((typed[i] < typed[j]) == (a->place[FOUND] < b->place[FOUND])) continue;
                uint32_t place = typed[i];
                if (pass) inversions++;
                else if (a->symbol == b->symbol) typed[i] = typed[j], typed[j] = place;
            }
    return inversions;
}

static void conclude(Search *s, State at) {
    const Costs *c = &s->q->costs;
    int missing_weight = 0;
    Counts least = 0, most = 0;
    EACH_BIT(i, at.open[TYPED]) {
        const Item *typed = s->items[TYPED] + i;
        missing_weight += weight_of(s, typed);
        at.cost += c->missing_chunk;
        if (typed->symbol < 0) continue;
        least = plus(least, s->g->least[typed->symbol]), most = plus(most, s->g->most[typed->symbol]);
    }
    if (at.open[TYPED] && at.left_chunks)
        at.cost += c->unlike_stroke * min(excess(least, at.left_most), excess(at.left_least, most));
    if (at.open[TYPED] || at.left_chunks < s->q->wildcards)
        at.flags |= HAS_MISSING, at.cost += c->any_missing;
    at.cost += misfit(s, at.left_chunks, at.left_weight, missing_weight);
    if (at.cost >= s->bound || (!at.pairs && s->q->slot_count)) return;
    int inversions = count_inversions(s, at.pairs);
    if (inversions) at.flags |= IS_DISORDERED, at.cost += c->disorder + min(inversions, 8) - 1;
    if (at.cost >= s->bound) return;
    s->best[ROW_COST] = s->bound = at.cost;
    s->best[ROW_DESCRIPTION] = at.description;
    s->best[ROW_FLAGS] = at.flags;
    s->best[ROW_LEFT_CHUNKS] = at.left_chunks;
    for (int slot = 0; slot < s->q->slot_count; slot++) s->best[ROW_HEADER + slot] = -1;
    for (const Pair *pair = s->pairs; pair < s->pairs + at.pairs; pair++)
        s->best[ROW_HEADER + pair->slot] = pair->splits ? SPLIT : pair->symbol;
}

static void pair_up(Search *s, State *at, const Item *typed, const Item *found) {
    s->pairs[at->pairs++] =
        (Pair){{typed->place, found->place}, found->symbol, typed->slot, typed->splits};
}

static void search(Search *s, State at);

/* Adds `item` to a side unless it cancels. Returns its index; -1 if it cancelled, or has no room. */
static int add_item(Search *s, State *at, int side, const Item *item, Item *replaced) {
    const Item *twin = NULL;
    EACH_BIT(i, item->symbol == UNKNOWN_PART ? 0 : at->open[!side]) {
        const Item *other = s->items[!side] + i;
        if (other->symbol == item->symbol && (!twin || other->place < twin->place)) twin = other;
    }
    if (twin) {
        at->open[!side] &= ~BIT(twin - s->items[!side]);
        at->waiting &= at->open[TYPED];
        pair_up(s, at, side == TYPED ? item : twin, side == TYPED ? twin : item);
        return -1;
    }
    if (!~at->open[side]) return at->cost = INT_MAX / 2, -1;
    int index = __builtin_ctzll(~at->open[side]);
    at->open[side] |= BIT(index);
    *replaced = s->items[side][index];
    s->items[side][index] = *item;
    return index;
}

static void take_apart(Search *s, State at, int side, int index, const Description *d) {
    const Costs *c = &s->q->costs;
    Item whole = s->items[side][index], replaced[3];
    int added[3], count = part_count(d);
    at.open[side] &= ~BIT(index);
    if (d->kind == ALIAS) at.cost += c->alias;
    else if (whole.is_named) at.cost += side == TYPED ? c->split : c->descend;
    if (side == FOUND && d->layout == OVERLAID && s->q->layout != OVERLAID) at.cost += c->overlaid;
    if (d->kind >= ALTERED) at.cost += c->altered, at.flags |= IS_INEXACT;
    if (side == TYPED && d->kind != ALIAS) at.flags |= IS_SPLIT, at.splits++, whole.splits++;
    if (side == FOUND && !whole.level) {
        at.description = (int)(d - s->g->descriptions);
        if (s->q->layout >= 0 && d->layout != s->q->layout) at.cost += c->other_layout;
    }
    for (int i = 0; i < count; i++) {
        Item part = whole;
        part.symbol = d->child[i];
        part.is_named = s->g->facts[part.symbol].is_named;
        part.level = (uint8_t)(whole.level + 1);
        if (whole.level < 13) part.place += (uint32_t)i << (24 - 2 * whole.level);
        added[i] = add_item(s, &at, side, &part, replaced + i);
    }
    search(s, at);
    while (count--)
        if (added[count] >= 0) s->items[side][added[count]] = replaced[count];
}

static uint32_t examine(Search *s, int32_t symbol, int depth) {
    uint32_t inside = s->marks[symbol].inside = EXAMINED;
    EACH_DESCRIPTION(d, s, symbol)
        for (int i = 0; i < part_count(d) && depth < MAX_DEPTH; i++) {
            const Marks *part = s->marks + d->child[i];
            inside |= part->own | (part->inside ? part->inside : examine(s, d->child[i], depth + 1));
        }
    return s->marks[symbol].inside = inside;
}

static uint32_t marks_inside(Search *s, int32_t symbol) {
    uint32_t inside = s->marks[symbol].inside ? s->marks[symbol].inside : examine(s, symbol, 0);
    return inside & ~(EXAMINED | (s->is_whole ? 0 : STROKE_MARK));
}

/* Whether taking a symbol apart can lay bare anything that the other side has, or may come to. */
static bool is_worth_opening(Search *s, const State *at, int side, int32_t symbol) {
    uint32_t wanted = 0;
    EACH_BIT(i, at->open[!side]) {
        const Item *other = s->items[!side] + i;
        if (side == FOUND && !other->level) wanted |= SLOT_MARK(other->slot);
        else wanted |= s->marks[other->symbol].own & PIECE_MARKS;
        if (side == TYPED || !(at->waiting & BIT(i))) wanted |= marks_inside(s, other->symbol) & PIECE_MARKS;
    }
    return wanted & marks_inside(s, symbol);
}

static void resolve_found(Search *s, State at, int index) {
    Item found = s->items[FOUND][index];
    State without = at;
    without.open[FOUND] &= ~BIT(index);
    int32_t tried = -1;
    EACH_BIT(i, s->marks[found.symbol].own & ~PIECE_MARKS ? at.open[TYPED] : 0) {
        const Item *typed = s->items[TYPED] + i;
        int cost = typed->level ? -1 : option_cost(s, typed->slot, found.symbol);
        if (cost < 0 || (typed->symbol == tried && tried >= 0)) continue;
        tried = typed->symbol;
        State next = without;
        next.open[TYPED] &= ~BIT(i);
        next.waiting &= ~BIT(i);
        next.cost += cost % WRONG_PART;
        next.flags |= HAS_OPTION | (cost >= WRONG_PART ? IS_INEXACT : 0);
        pair_up(s, &next, typed, &found);
        search(s, next);
    }
    if (at.open[TYPED] ? is_worth_opening(s, &at, FOUND, found.symbol) : !found.level)
        EACH_DESCRIPTION(d, s, found.symbol)
            if (d->regions & s->q->regions) take_apart(s, at, FOUND, index, d);
    if (s->is_whole || !found.level) return;
    without.left_chunks++;
    without.left_least = plus(at.left_least, s->g->least[found.symbol]);
    without.left_most = plus(at.left_most, s->g->most[found.symbol]);
    without.left_weight += s->g->facts[found.symbol].weight;
    search(s, without);
}

static bool may_split(const Search *s, int32_t symbol, int splits, const Description *d) {
    return d->kind == ALIAS ||
           (splits < DEEPEST_SPLIT && s->g->facts[symbol].weight >= LEAST_SPLIT_WEIGHT);
}

static void resolve_typed(Search *s, State at, int index) {
    Item typed = s->items[TYPED][index];
    const Slot *slot = s->q->slots + typed.slot;
    if (!s->is_whole || (!typed.level && slot->first_option < slot->end_option)) {
        State next = at;
        next.waiting |= BIT(index);
        search(s, next);
    }
    if (!is_worth_opening(s, &at, TYPED, typed.symbol)) return;
    EACH_DESCRIPTION(d, s, typed.symbol)
        if (may_split(s, typed.symbol, at.splits < MOST_SPLITS ? typed.splits : DEEPEST_SPLIT, d))
            take_apart(s, at, TYPED, index, d);
}

/* Whether the two sides can still come to the same numbers of undivided parts. */
static bool can_balance(const Search *s, const State *at) {
    Counts least[2] = {0, 0}, most[2] = {0, 0};
    for (int side = TYPED; side <= FOUND; side++)
        EACH_BIT(i, at->open[side]) {
            const Item *item = s->items[side] + i;
            bool is_slot = side == TYPED && !item->level;
            least[side] = plus(least[side], is_slot ? s->slot_least[item->slot] : s->g->least[item->symbol]);
            most[side] = plus(most[side], is_slot ? s->slot_most[item->slot] : s->g->most[item->symbol]);
        }
    return none_above(least[TYPED], most[FOUND]) && none_above(least[FOUND], most[TYPED]);
}

static void search(Search *s, State at) {
    if (s->steps-- <= 0 || at.depth++ >= MAX_DEPTH || at.cost >= s->bound) return;
    if (!at.open[FOUND]) {
        if (!s->is_whole || !at.open[TYPED]) conclude(s, at);
        return;
    }
    int side = FOUND, index = 0, height = -1, surplus = 0;
    EACH_BIT(i, at.open[FOUND]) {
        Facts facts = s->g->facts[s->items[FOUND][i].symbol];
        surplus += facts.weight;
        if (facts.height > height) height = facts.height, index = (int)i;
    }
    EACH_BIT(i, at.open[TYPED]) {
        const Item *item = s->items[TYPED] + i;
        surplus -= item->level ? weight_of(s, item) : s->slot_reach[item->slot];
        if (!(at.waiting & BIT(i)) && s->g->facts[item->symbol].height > height)
            height = s->g->facts[item->symbol].height, index = (int)i, side = TYPED;
    }
    if (s->is_whole) {
        if (!at.open[TYPED] || !can_balance(s, &at)) return;
        if (at.waiting == at.open[TYPED] &&
            __builtin_popcountll(at.open[FOUND]) > __builtin_popcountll(at.waiting))
            return;
    } else {
        const Costs *c = &s->q->costs;
        int over = at.left_weight + max(surplus - 1, 0); /* stroke counts do not always add up */
        int sure = at.cost + misfit(s, at.left_chunks, 0, 0) + over * min(c->left_stroke, c->replaced_stroke);
        if (sure + max(min(at.left_weight + surplus - 1, over), 0) * max(c->left_stroke - c->replaced_stroke, 0) >= s->bound)
            return;
    }
    (side == TYPED ? resolve_typed : resolve_found)(s, at, index);
}

/* Whether `best` now holds an alignment that costs less than `bound`. */
static bool try_target(Search *s, int32_t target, int bound) {
    State at = {.cost = prior_of(s, target), .description = -1};
    Item replaced;
    for (int i = 0; i < s->q->slot_count; i++) {
        s->items[TYPED][i] = (Item){s->q->slots[i].symbol, (uint32_t)i << 26, (uint8_t)i, 0, 0, true};
        at.open[TYPED] |= BIT(i);
        if (s->q->slots[i].symbol < 0) at.waiting |= BIT(i);
    }
    add_item(s, &at, FOUND, &(Item){.symbol = target}, &replaced);
    s->best[ROW_TARGET] = target;
    s->bound = bound;
    s->steps = s->steps_each;
    search(s, at);
    return s->bound < bound;
}

/* ---- Choosing the characters that are worth a search ---- */

static bool keep_best(const Search *s, Rows *rows) {
    size_t width = ROW_HEADER + (size_t)s->q->slot_count;
    if (rows->count == rows->room) {
        int32_t *cells = realloc(rows->cells, (rows->room * 2 + 64) * width * sizeof *cells);
        if (!cells) return false;
        rows->cells = cells;
        rows->room = rows->room * 2 + 64;
    }
    memcpy(rows->cells + rows->count++ * width, s->best, width * sizeof *s->best);
    return true;
}

static bool is_allowed(const Search *s, size_t symbol) {
    return s->g->facts[symbol].prior != NO_TARGET && (!s->q->allowed || s->q->allowed[symbol]);
}

static inline bool may_be_whole(const Search *s, int32_t symbol) {
    return none_above(s->g->least[symbol], s->most) && none_above(s->least, s->g->most[symbol]) &&
           is_allowed(s, (size_t)symbol);
}

static void mark_pieces(Search *s, int32_t symbol, int splits, int depth) {
    if (depth && !(s->marks[symbol].own & PIECE_MARKS))
        s->marks[symbol].own |= s->g->facts[symbol].weight > 1 || !splits ? PIECE_MARK(s->pieces++) : STROKE_MARK;
    EACH_DESCRIPTION(d, s, symbol)
        if (may_split(s, symbol, splits, d) && depth < 2 * DEEPEST_SPLIT)
            for (int i = 0; i < part_count(d); i++)
                mark_pieces(s, d->child[i], splits + (d->kind != ALIAS), depth + 1);
}

static void prepare_slot(Search *s, int number) {
    const Slot *slot = s->q->slots + number;
    Counts least = ~HIGH_BITS, most = 0;
    int reach = slot->weight;
    if (slot->symbol >= 0) {
        least = s->g->least[slot->symbol], most = s->g->most[slot->symbol];
        s->marks[slot->symbol].own |= SLOT_MARK(number);
        mark_pieces(s, slot->symbol, 0, 0);
    }
    for (int32_t i = slot->first_option; i < slot->end_option; i++) {
        int32_t symbol = s->q->options[i].symbol;
        if (s->q->options[i].cost < WRONG_PART || slot->weight > 1) { /* any stroke is like any other */
            least = lesser(least, s->g->least[symbol]);
            most = greater(most, s->g->most[symbol]);
            reach = max(reach, s->g->facts[symbol].weight);
        }
        s->marks[symbol].own |= SLOT_MARK(number);
    }
    s->slot_least[number] = least, s->slot_most[number] = most, s->slot_reach[number] = reach;
    s->least = plus(s->least, least), s->most = plus(s->most, most);
}

/* The fewest marked symbols that make this one up; NO_TILING if none do, or so many. */
static int tiles(Search *s, int32_t symbol, int depth) {
    if (s->marks[symbol].own) return 1;
    if (!s->tiles[symbol]) {
        int fewest = s->tiles[symbol] = NO_TILING;
        EACH_DESCRIPTION(d, s, symbol) {
            int sum = depth < MAX_DEPTH ? 0 : NO_TILING;
            for (int i = 0; i < part_count(d) && sum < fewest; i++) sum += tiles(s, d->child[i], depth + 1);
            fewest = min(fewest, sum);
        }
        s->tiles[symbol] = (uint8_t)fewest;
    }
    return s->tiles[symbol];
}

/* With a `cap`, votes add up to that; without, the highest counts. */
static void add_votes(const Search *s, int16_t *gain, int32_t symbol, int amount, int cap) {
    const int32_t *holder = s->g->holders + s->g->holder_bounds[symbol];
    const int32_t *end = s->g->holders + s->g->holder_bounds[symbol + 1];
    if (amount <= 0) return;
    if (cap) for (; holder < end; holder++) gain[*holder] = (int16_t)min(gain[*holder] + amount, cap);
    else for (; holder < end; holder++) gain[*holder] = (int16_t)max(gain[*holder], amount);
}

static void vote_for_pieces(const Search *s, int16_t *gain, int32_t symbol, int splits, int depth, int cap) {
    const Costs *c = &s->q->costs;
    int ways = s->g->first[symbol + 1] - s->g->first[symbol];
    EACH_DESCRIPTION(d, s, symbol)
        for (int i = 0; may_split(s, symbol, splits, d) && depth < 2 * DEEPEST_SPLIT && i < part_count(d); i++) {
            int32_t part = d->child[i];
            int worth = s->g->facts[part].weight * (c->left_stroke + c->missing_stroke);
            if (d->kind == ALIAS) add_votes(s, gain, part, 2 * worth + c->missing_chunk, cap);
            else if (s->g->holder_bounds[part + 1] - s->g->holder_bounds[part] < COMMON_PIECE)
                add_votes(s, gain, part, worth * 2 / (2 + splits * 2 + (ways > 1)), cap);
            vote_for_pieces(s, gain, part, splits + (d->kind != ALIAS), depth + 1, cap);
        }
}

/* How often a symbol can hold something with this mark. `known` has that plus one. */
static int occurrences(const Search *s, uint8_t *known, int32_t symbol, uint32_t mark, int depth) {
    if (!known[symbol]) {
        int most = (s->marks[symbol].own & mark) != 0;
        known[symbol] = 1;
        EACH_DESCRIPTION(d, s, symbol) {
            int sum = 0;
            for (int i = 0; i < part_count(d) && depth < MAX_DEPTH; i++)
                sum += occurrences(s, known, d->child[i], mark, depth + 1);
            most = max(most, sum);
        }
        known[symbol] = (uint8_t)(min(most, MAX_SLOTS) + 1);
    }
    return known[symbol] - 1;
}

/* A part that is typed again gains little where it does not occur again. */
static void discount_repeat(const Search *s, int16_t *gain, int number) {
    int32_t symbol = s->q->slots[number].symbol, earlier = 0;
    for (int i = 0; i < number; i++) earlier += s->q->slots[i].symbol == symbol;
    if (symbol < 0 || !earlier || s->g->facts[symbol].weight == 1) return;
    for (int32_t i = 0; i < (int32_t)s->g->symbols; i++)
        if (gain[i] > 1 && occurrences(s, s->tiles, i, SLOT_MARK(number), 0) <= earlier) gain[i] = 1;
    memset(s->tiles, 0, s->g->symbols); /* which was only borrowed */
}

/* Sums, for each target, what the slots might save of the cost of having nothing in common.
 * Returns that cost. `lacking` counts the slots of which a target holds no option. */
WIDE static int vote(const Search *s, int16_t *restrict saved, int16_t *restrict gain, uint8_t *restrict lacking) {
    const Costs *c = &s->q->costs;
    size_t symbols = s->g->symbols;
    int total = 0;
    for (const Slot *slot = s->q->slots; slot < s->q->slots + s->q->slot_count; slot++) {
        int missing = c->any_missing / 2 + c->missing_chunk + slot->weight * c->missing_stroke;
        int full = missing + slot->weight * c->left_stroke;
        total += missing;
        if (slot->symbol >= 0) {
            int cap = max(full - c->split, 1);
            vote_for_pieces(s, gain, slot->symbol, 0, 0, cap);
            add_votes(s, gain, slot->symbol, full, 0);
        }
        for (const Option *o = s->q->options + slot->first_option; o < s->q->options + slot->end_option; o++) {
            int covered = s->g->facts[o->symbol].weight * c->left_stroke;
            add_votes(s, gain, o->symbol, max(missing + covered - o->cost % WRONG_PART, 1), 0);
        }
        discount_repeat(s, gain, (int)(slot - s->q->slots));
        for (size_t i = 0; i < symbols; i++) {
            saved[i] = (int16_t)(saved[i] + gain[i]);
            lacking[i] = (uint8_t)(lacking[i] + !gain[i]);
            gain[i] = 0;
        }
    }
    return total;
}

/* Gives 0 to a common candidate, 1 to a rare one, and more to the rest. Stroke counts do not always
 * add up, so they rule nothing out where only whole fits are wanted. */
WIDE static void rule_out(const Search *s, const uint8_t *restrict lacking, uint8_t *restrict is_out) {
    const uint8_t *restrict facts = (const uint8_t *)s->g->facts;
    int reach = s->q->slot_count > FEW_SLOTS ? 2 : 4;
    for (int i = 0; i < s->q->slot_count; i++) reach += s->slot_reach[i];
    uint8_t heaviest = (uint8_t)(s->q->wanted ? min(reach, UINT8_MAX) : UINT8_MAX);
    uint8_t lightest = (uint8_t)(s->q->wanted ? max(s->q->slot_count - 2, 0) : 0);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        uint8_t weight = facts[i * sizeof(Facts)], prior = facts[i * sizeof(Facts) + offsetof(Facts, prior)];
        is_out[i] = (uint8_t)(2 * ((lacking[i] > 0) | (weight > heaviest) | (weight < lightest)) + (prior >= RARE));
    }
}

static bool find_whole(Search *s, const uint8_t *is_out, Rows *rows) {
    int steps_left = ALL_WHOLE_STEPS * (s->q->slot_count > FEW_SLOTS ? 10 : 1);
    int most_tiles = s->q->slot_count;
    for (int i = 0; i < s->q->slot_count; i++)
        if (s->q->slots[i].symbol >= 0) most_tiles = s->q->slot_count + MOST_SPLITS;
    s->is_whole = true, s->steps_each = WHOLE_STEPS;
    for (int is_rare = 0; is_rare < 2; is_rare++) /* should the steps run out, these can be spared */
        for (const uint8_t *at = is_out; steps_left > 0 || !s->q->wanted; at++) {
            if (!(at = memchr(at, is_rare, s->g->symbols - (size_t)(at - is_out)))) break;
            int32_t symbol = (int32_t)(at - is_out);
            if (!may_be_whole(s, symbol) || tiles(s, symbol, 0) > most_tiles) continue;
            if (try_target(s, symbol, INT_MAX / 2) && !keep_best(s, rows)) return false;
            steps_left -= WHOLE_STEPS - max(s->steps, 0);
        }
    return true;
}

/* A description may be regrouped more deeply than `search` would split its parts. */
static bool find_regrouped(Search *s, Rows *rows) {
    for (int slot = 0; slot < s->q->slot_count; slot++) s->best[ROW_HEADER + slot] = SPLIT;
    for (int32_t symbol = 0; symbol < (int32_t)s->g->symbols; symbol++) {
        if (!may_be_whole(s, symbol) || !may_be_regrouped(s->g, s->q->shape, symbol)) continue;
        int32_t cost = prior_of(s, symbol) + MOST_SPLITS * s->q->costs.split;
        memcpy(s->best, (int32_t[ROW_HEADER]){cost, symbol, -1, IS_SPLIT, 0}, ROW_HEADER * sizeof cost);
        if (!keep_best(s, rows)) return false;
    }
    return true;
}

static int by_cost(const void *left, const void *right) {
    const int32_t *a = left, *b = right;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

/* Turns the savings into estimates of the cost, in a loop that the compiler can vectorise. */
WIDE static void estimate(const Search *s, int16_t *restrict saved, int total, const uint8_t *restrict lacking) {
    const uint8_t *restrict facts = (const uint8_t *)s->g->facts;
    int16_t per_stroke = (int16_t)s->q->costs.left_stroke, rarity = (int16_t)s->q->costs.loose_rarity;
    uint8_t none = (uint8_t)max(s->q->slot_count, 1);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        int16_t prior = facts[i * sizeof(Facts) + offsetof(Facts, prior)];
        int16_t misfit = (int16_t)(facts[i * sizeof(Facts)] * per_stroke + total - saved[i]);
        int16_t cost = (int16_t)(((int16_t)(prior * rarity) >> 3) + (misfit < 0 ? (int16_t)-misfit >> 1 : misfit));
        saved[i] = (lacking[i] >= none) | (prior == NO_TARGET) ? MAX_ESTIMATE : cost;
    }
}

/* The `room` targets with the best estimates, after those estimates, in order. */
WIDE static size_t shortlist(const Search *s, const int16_t *estimates, size_t room, int32_t (*chosen)[2]) {
    uint32_t histogram[MAX_ESTIMATE] = {0};
    size_t count = 0, below = 0, passed = 0, symbols = s->g->symbols;
    int16_t cutoff = MAX_ESTIMATE - 1;
    for (size_t block = 0; block < symbols; block += BLOCK) {
        int16_t lowest = INT16_MAX;
        for (size_t i = block; i < block + BLOCK; i++) lowest = estimates[i] < lowest ? estimates[i] : lowest;
        for (size_t i = block; lowest <= cutoff && i < block + BLOCK && i < symbols; i++) {
            if (estimates[i] > cutoff || estimates[i] < 0 || !is_allowed(s, i)) continue;
            if (estimates[i] == cutoff && below >= room) continue;
            chosen[count][0] = estimates[i], chosen[count++][1] = (int32_t)i;
            histogram[estimates[i]]++;
            for (below++; below - histogram[cutoff] >= room; cutoff--) below -= histogram[cutoff];
        }
    }
    for (size_t i = 0; i < count; i++)
        if (chosen[i][0] <= cutoff) memmove(chosen[passed++], chosen[i], sizeof *chosen);
    qsort(chosen, passed, sizeof *chosen, by_cost);
    return passed < room ? passed : room;
}

static bool find_loose(Search *s, const int16_t *estimates, bool is_quick, Rows *rows) {
    size_t wanted = s->q->wanted, kept = 0;
    uint32_t costs[MAX_ESTIMATE] = {0};
    int32_t (*chosen)[2] = malloc(s->g->symbols * sizeof *chosen);
    if (!chosen) return false;
    size_t count = shortlist(s, estimates, is_quick ? wanted + 16 : 150 + 3 * wanted, chosen);
    bool has_memory = true;
    int bound = MAX_ESTIMATE - 1;
    s->is_whole = false, s->steps_each = is_quick ? QUICK_STEPS : LOOSE_STEPS;
    for (size_t i = 0; i < count && has_memory; i++) {
        if (!try_target(s, chosen[i][1], bound + 1)) continue;
        has_memory = keep_best(s, rows);
        costs[s->bound]++;
        for (kept++; kept - costs[bound] >= wanted; bound--) kept -= costs[bound];
    }
    free(chosen);
    return has_memory;
}

static bool has_plain_fit(const Search *s, const Rows *rows) {
    size_t width = ROW_HEADER + (size_t)s->q->slot_count;
    for (size_t row = 0; row < rows->count; row++) {
        int flags = rows->cells[row * width + ROW_FLAGS];
        if (!(flags & IS_INEXACT) && ~flags & (IS_SPLIT | IS_DISORDERED)) return true;
    }
    return false;
}

bool align(const Grammar *g, const Question *q, Rows *rows) {
    size_t padded = g->symbols + BLOCK;
    Search *s = malloc(sizeof *s);
    Marks *marks = calloc(padded, sizeof *marks + 2 * sizeof(int16_t) + 2);
    bool has_memory = s && marks;
    if (has_memory) {
        int16_t *saved = (int16_t *)(marks + padded);
        uint8_t *lacking = (uint8_t *)(saved + 2 * padded);
        *s = (Search){.g = g, .q = q, .marks = marks, .tiles = lacking + padded};
        for (int i = 0; i < q->slot_count; i++) prepare_slot(s, i);
        int total = vote(s, saved, saved + padded, lacking);
        rule_out(s, lacking, (uint8_t *)(saved + padded));
        has_memory = q->wildcards || find_whole(s, (uint8_t *)(saved + padded), rows);
        bool is_quick = has_plain_fit(s, rows);
        if (has_memory && q->shape && !(is_quick && q->wanted)) has_memory = find_regrouped(s, rows);
        if (has_memory && q->wanted) {
            estimate(s, saved, total, lacking);
            has_memory = find_loose(s, saved, is_quick, rows);
        }
    }
    if (rows->count)
        qsort(rows->cells, rows->count, (ROW_HEADER + (size_t)q->slot_count) * sizeof *rows->cells, by_cost);
    free(s);
    free(marks);
    return has_memory;
}
