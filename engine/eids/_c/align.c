/* Chooses the characters that are worth a search, by the votes of the typed parts. */
#include "search.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define WHOLE_STEPS 500 /* for one character */
#define LOOSE_STEPS 150
#define QUICK_STEPS 24 /* where a whole fit is known, and the others matter less */
#define ALL_WHOLE_STEPS 40000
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
        s->marks[symbol].own |=
            s->g->facts[symbol].weight > 1 || !splits ? PIECE_MARK(s->pieces++) : STROKE_MARK;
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
        if (s->q->options[i].cost < WRONG_PART ||
            slot->weight > 1) { /* any stroke is like any other */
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
            for (int i = 0; i < part_count(d) && sum < fewest; i++)
                sum += tiles(s, d->child[i], depth + 1);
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
    if (cap)
        for (; holder < end; holder++) gain[*holder] = (int16_t)min(gain[*holder] + amount, cap);
    else for (; holder < end; holder++) gain[*holder] = (int16_t)max(gain[*holder], amount);
}

static void vote_for_pieces(const Search *s, int16_t *gain, int32_t symbol, int splits, int depth,
                            int cap) {
    const Costs *c = &s->q->costs;
    int ways = s->g->first[symbol + 1] - s->g->first[symbol];
    EACH_DESCRIPTION(d, s, symbol)
        for (int i = 0;
             may_split(s, symbol, splits, d) && depth < 2 * DEEPEST_SPLIT && i < part_count(d);
             i++) {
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
        if (gain[i] > 1 && occurrences(s, s->tiles, i, SLOT_MARK(number), 0) <= earlier)
            gain[i] = 1;
    memset(s->tiles, 0, s->g->symbols); /* which was only borrowed */
}

/* Sums, for each target, what the slots might save of the cost of having nothing in common.
 * Returns that cost. `lacking` counts the slots of which a target holds no option. */
WIDE static int vote(const Search *s, int16_t *restrict saved, int16_t *restrict gain,
                     uint8_t *restrict lacking) {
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
        for (const Option *o = s->q->options + slot->first_option;
             o < s->q->options + slot->end_option; o++) {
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
WIDE static void rule_out(const Search *s, const uint8_t *restrict lacking,
                          uint8_t *restrict is_out) {
    const uint8_t *restrict facts = (const uint8_t *)s->g->facts;
    int reach = s->q->slot_count > FEW_SLOTS ? 2 : 4;
    for (int i = 0; i < s->q->slot_count; i++) reach += s->slot_reach[i];
    uint8_t heaviest = (uint8_t)(s->q->wanted ? min(reach, UINT8_MAX) : UINT8_MAX);
    uint8_t lightest = (uint8_t)(s->q->wanted ? max(s->q->slot_count - 2, 0) : 0);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        uint8_t weight = facts[i * sizeof(Facts)],
                prior = facts[i * sizeof(Facts) + offsetof(Facts, prior)];
        is_out[i] = (uint8_t)(2 * ((lacking[i] > 0) | (weight > heaviest) | (weight < lightest)) +
                              (prior >= RARE));
    }
}

static bool find_whole(Search *s, const uint8_t *is_out, Rows *rows) {
    int steps_left = ALL_WHOLE_STEPS * (s->q->slot_count > FEW_SLOTS ? 10 : 1);
    int most_tiles = s->q->slot_count;
    for (int i = 0; i < s->q->slot_count; i++)
        if (s->q->slots[i].symbol >= 0) most_tiles = s->q->slot_count + MOST_SPLITS;
    s->is_whole = true, s->steps_each = WHOLE_STEPS;
    for (int is_rare = 0; is_rare < 2;
         is_rare++) /* should the steps run out, these can be spared */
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
        memcpy(s->best, (int32_t[ROW_HEADER]){cost, symbol, -1, IS_SPLIT, 0},
               ROW_HEADER * sizeof cost);
        if (!keep_best(s, rows)) return false;
    }
    return true;
}

static int by_cost(const void *left, const void *right) {
    const int32_t *a = left, *b = right;
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

/* Turns the savings into estimates of the cost, in a loop that the compiler can vectorise. */
WIDE static void estimate(const Search *s, int16_t *restrict saved, int total,
                          const uint8_t *restrict lacking) {
    const uint8_t *restrict facts = (const uint8_t *)s->g->facts;
    int16_t per_stroke = (int16_t)s->q->costs.left_stroke,
            rarity = (int16_t)s->q->costs.loose_rarity;
    uint8_t none = (uint8_t)max(s->q->slot_count, 1);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        int16_t prior = facts[i * sizeof(Facts) + offsetof(Facts, prior)];
        int16_t misfit = (int16_t)(facts[i * sizeof(Facts)] * per_stroke + total - saved[i]);
        int16_t cost = (int16_t)(((int16_t)(prior * rarity) >> 3) +
                                 (misfit < 0 ? (int16_t)-misfit >> 1 : misfit));
        saved[i] = (lacking[i] >= none) | (prior == NO_TARGET) ? MAX_ESTIMATE : cost;
    }
}

/* The `room` targets with the best estimates, after those estimates, in order. */
WIDE static size_t shortlist(const Search *s, const int16_t *estimates, size_t room,
                             int32_t (*chosen)[2]) {
    uint32_t histogram[MAX_ESTIMATE] = {0};
    size_t count = 0, below = 0, passed = 0, symbols = s->g->symbols;
    int16_t cutoff = MAX_ESTIMATE - 1;
    for (size_t block = 0; block < symbols; block += BLOCK) {
        int16_t lowest = INT16_MAX;
        for (size_t i = block; i < block + BLOCK; i++)
            lowest = estimates[i] < lowest ? estimates[i] : lowest;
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
        if (has_memory && q->shape && !(is_quick && q->wanted))
            has_memory = find_regrouped(s, rows);
        if (has_memory && q->wanted) {
            estimate(s, saved, total, lacking);
            has_memory = find_loose(s, saved, is_quick, rows);
        }
    }
    if (rows->count)
        qsort(rows->cells, rows->count, (ROW_HEADER + (size_t)q->slot_count) * sizeof *rows->cells,
              by_cost);
    free(s);
    free(marks);
    return has_memory;
}
