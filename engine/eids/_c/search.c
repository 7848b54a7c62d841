/* Both sides are bags of symbols, and equal symbols cancel. The highest that is left cannot come
 * from taking a lower one apart, so it is itself taken apart, matched to a stand-in, or given up.
 * The search branches on that choice, and is bounded by the best cost so far.
 */
#include "search.h"

#include <limits.h>


typedef struct {
    uint64_t open[2], waiting; /* bits of items; a waiting one is typed, and will not be split */
    int cost, flags, splits, pairs, depth, description;
    int left_chunks, left_weight;
    Counts left_least, left_most;
} State;

#define EACH_BIT(bit, mask)                                              \
    for (uint64_t bit##_rest = (mask), bit;                              \
         bit##_rest && (bit = (uint64_t)__builtin_ctzll(bit##_rest), 1); \
         bit##_rest &= bit##_rest - 1)
#define BIT(bit) ((uint64_t)1 << (bit))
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
           (left_weight - replaced) * c->left_stroke +
           (missing_weight - replaced) * c->missing_stroke;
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
        least = plus(least, s->g->least[typed->symbol]),
        most = plus(most, s->g->most[typed->symbol]);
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

/* Adds `item` to a side unless it cancels. Returns its index; -1 if it cancelled, or has no room.
 */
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
            inside |=
                part->own | (part->inside ? part->inside : examine(s, d->child[i], depth + 1));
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
        if (side == TYPED || !(at->waiting & BIT(i)))
            wanted |= marks_inside(s, other->symbol) & PIECE_MARKS;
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
            least[side] =
                plus(least[side], is_slot ? s->slot_least[item->slot] : s->g->least[item->symbol]);
            most[side] =
                plus(most[side], is_slot ? s->slot_most[item->slot] : s->g->most[item->symbol]);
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
        int sure = at.cost + misfit(s, at.left_chunks, 0, 0) +
                   over * min(c->left_stroke, c->replaced_stroke);
        if (sure + max(min(at.left_weight + surplus - 1, over), 0) *
                       max(c->left_stroke - c->replaced_stroke, 0) >=
            s->bound)
            return;
    }
    (side == TYPED ? resolve_typed : resolve_found)(s, at, index);
}

/* Whether `best` now holds an alignment that costs less than `bound`. */
bool try_target(Search *s, int32_t target, int bound) {
    State at = {.cost = prior_of(s, target), .description = -1};
    Item replaced;
    for (int i = 0; i < s->q->slot_count; i++) {
        s->items[TYPED][i] =
            (Item){s->q->slots[i].symbol, (uint32_t)i << 26, (uint8_t)i, 0, 0, true};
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
