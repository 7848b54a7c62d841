/* Chooses the characters that are worth a search, by the votes of the typed parts. */
#include "search.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define WHOLE_STEPS 500 /* for one character */
#define LOOSE_STEPS 150
#define QUICK_STEPS 24 /* where a whole fit is known, and the others matter less */
#define ALL_WHOLE_STEPS 20000
#define RESERVED_STEPS 12000 /* the last of those, for the likely candidates alone */
#define LIKELY_MISFIT 10     /* by the votes, for each slot */
#define ALL_STROKE_STEPS 400000 /* instead, for many small parts */
#define STROKE_LEEWAY 2 /* counts do not always add up */
#define COMMON_PIECE 15000 /* holders of a piece that says too little to vote */
#define MAX_ESTIMATE 1024
#define BLOCK 32
#define SMALL_WEIGHT 2 /* a part that nearly every character holds */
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

static void count_in_holders(const Search *s, int32_t symbol, int number) {
    const int32_t *bounds = s->g->holder_bounds + symbol;
    for (int32_t i = bounds[0]; i < bounds[1]; i++)
        occurrences(s, s->tiles, s->g->holders[i], SLOT_MARK(number), 0);
}

/* A part that is typed again gains little where it does not occur again. */
WIDE static void discount_repeat(const Search *s, int16_t *restrict gain, int number) {
    const Slot *slot = s->q->slots + number;
    uint8_t earlier = 0, *known = s->tiles; /* which is only borrowed */
    for (int i = 0; i < number; i++)
        if (s->q->slots[i].symbol == slot->symbol) earlier++;
    if (slot->symbol < 0 || !earlier || s->g->facts[slot->symbol].weight == 1) return;
    count_in_holders(s, slot->symbol, number);
    for (int32_t i = slot->first_option; i < slot->end_option; i++)
        count_in_holders(s, s->q->options[i].symbol, number);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        gain[i] = (gain[i] > 1) & (known[i] <= earlier + 1) ? 1 : gain[i];
        known[i] = 0;
    }
}

/* What the slots say of each target. */
typedef struct {
    int16_t *saved;     /* of the cost of having nothing in common */
    int16_t *gain;      /* one slot's share of that */
    uint8_t *lacking;   /* slots of which it holds no option */
    uint8_t
        *unreached; /* strokes by which the parts that it holds fall short of the names' reach */
} Votes;

/* A name stands for parts of all sizes, and most targets hold only small ones. */
WIDE static void measure_reach(const Search *s, int number, uint8_t *restrict unreached) {
    const Slot *slot = s->q->slots + number;
    uint8_t *restrict largest = s->tiles, reach = (uint8_t)s->slot_reach[number];
    for (int32_t option = slot->first_option; option < slot->end_option; option++) {
        int32_t symbol = s->q->options[option].symbol;
        uint8_t weight = s->g->facts[symbol].weight;
        const int32_t *holder = s->g->holders + s->g->holder_bounds[symbol];
        const int32_t *end = s->g->holders + s->g->holder_bounds[symbol + 1];
        for (; weight > SMALL_WEIGHT && holder < end; holder++)
            largest[*holder] = (uint8_t)max(largest[*holder], weight);
    }
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        uint8_t held = largest[i] > SMALL_WEIGHT ? largest[i] : SMALL_WEIGHT;
        uint8_t lack = (uint8_t)(reach > held ? reach - held : 0), room = (uint8_t)~unreached[i];
        unreached[i] = (uint8_t)(unreached[i] + (lack < room ? lack : room));
        largest[i] = 0;
    }
}

/* Returns the cost of having nothing in common. */
WIDE static int vote(const Search *s, Votes votes) {
    const Costs *c = &s->q->costs;
    int16_t *restrict saved = votes.saved, *restrict gain = votes.gain;
    uint8_t *restrict lacking = votes.lacking;
    size_t symbols = s->g->symbols;
    int total = 0;
    for (int number = 0; number < s->q->slot_count; number++) {
        const Slot *slot = s->q->slots + number;
        int missing = c->any_missing / 2 + c->missing_chunk + slot->weight * c->missing_stroke;
        int full = missing + slot->weight * c->left_stroke;
        total += missing;
        if (slot->symbol >= 0) {
            int cap = max(full - c->split, 1);
            vote_for_pieces(s, gain, slot->symbol, 0, 0, cap);
            add_votes(s, gain, slot->symbol, full, 0);
        } else {
            measure_reach(s, number, votes.unreached);
        }
        for (const Option *o = s->q->options + slot->first_option;
             o < s->q->options + slot->end_option; o++) {
            int covered = s->g->facts[o->symbol].weight * c->left_stroke;
            add_votes(s, gain, o->symbol, max(missing + covered - o->cost % WRONG_PART, 1), 0);
        }
        discount_repeat(s, gain, number);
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
WIDE static void rule_out(const Search *s, Votes votes, uint8_t *restrict is_out) {
    const uint8_t *restrict facts = (const uint8_t *)s->g->facts;
    const uint8_t *restrict lacking = votes.lacking, *restrict unreached = votes.unreached;
    int reach = s->q->slot_count > FEW_SLOTS ? 2 : 4;
    for (int i = 0; i < s->q->slot_count; i++) reach += s->slot_reach[i];
    int16_t heaviest = (int16_t)(s->q->wanted ? reach : INT16_MAX);
    uint8_t lightest = (uint8_t)(s->q->wanted ? max(s->q->slot_count - 2, 0) : 0);
    for (size_t i = 0, symbols = s->g->symbols; i < symbols; i++) {
        uint8_t weight = facts[i * sizeof(Facts)];
        uint8_t prior = facts[i * sizeof(Facts) + offsetof(Facts, prior)];
        bool is_unfit = ((int16_t)(weight + unreached[i]) > heaviest) | (weight < lightest);
        is_out[i] = (uint8_t)(2 * ((lacking[i] > 0) | is_unfit) + (prior >= RARE));
    }
}

/* The costs of the rows so far, to tell which cost a further row must stay within. */
typedef struct {
    uint32_t counts[MAX_ESTIMATE];
    size_t kept;
    int worst;
} Page;

static void add_to_page(Page *page, int cost, size_t room) {
    if (cost > page->worst) return;
    page->counts[cost]++;
    for (page->kept++; page->kept - page->counts[page->worst] >= room; page->worst--)
        page->kept -= page->counts[page->worst];
}

/* Single strokes are in every character, so that the votes say little and more must be tried. */
static int steps_for(const Question *q) {
    int strokes = 0;
    for (int i = 0; i < q->slot_count; i++) strokes += q->slots[i].weight == 1;
    if (q->slot_count > FEW_SLOTS) return ALL_STROKE_STEPS;
    return strokes > 3 ? 3 * ALL_WHOLE_STEPS : ALL_WHOLE_STEPS;
}

/* `sure` gets the rows that fit as `same` whatever else is found out about them. */
static bool find_whole(Search *s, const uint8_t *is_out, const int16_t *saved, int total,
                       Rows *rows, Page *sure) {
    int steps_left = steps_for(s->q);
    int reserve = s->q->wanted && steps_left == ALL_WHOLE_STEPS ? RESERVED_STEPS : INT_MIN;
    int most_tiles = s->q->slot_count;
    size_t wanted = s->q->wanted;
    for (int i = 0; i < s->q->slot_count; i++)
        if (s->q->slots[i].symbol >= 0) most_tiles = s->q->slot_count + MOST_SPLITS;
    s->is_whole = true, s->steps_each = WHOLE_STEPS;
    /* Should the steps run out, the rare ones can be spared. */
    for (int is_rare = 0; is_rare < 2; is_rare++)
        for (const uint8_t *at = is_out; steps_left > 0 || !wanted; at++) {
            if (!(at = memchr(at, is_rare, s->g->symbols - (size_t)(at - is_out)))) break;
            int32_t symbol = (int32_t)(at - is_out);
            int misfit =
                s->g->facts[symbol].weight * s->q->costs.left_stroke + total - saved[symbol];
            if (steps_left < reserve && misfit > LIKELY_MISFIT * s->q->slot_count) continue;
            int bound = wanted && sure->kept >= wanted ? sure->worst + 1 : INT_MAX / 2;
            if (prior_of(s, symbol) >= bound || !may_be_whole(s, symbol)) continue;
            if (tiles(s, symbol, 0) > most_tiles) continue;
            if (try_target(s, symbol, bound)) {
                if (!keep_best(s, rows)) return false;
                if (wanted && s->q->layout < 0 && !(s->best[ROW_FLAGS] & (IS_INEXACT | IS_SPLIT)))
                    add_to_page(sure, s->bound, wanted);
            }
            steps_left -= WHOLE_STEPS - max(s->steps, 0);
        }
    return true;
}

/* A description may be regrouped more deeply than `search` would split its parts. */
static bool find_regrouped(Search *s, Rows *rows) {
    for (int slot = 0; slot < s->q->slot_count; slot++) s->best[ROW_HEADER + slot] = SPLIT;
    int weight = 0, leeway = s->q->wanted ? STROKE_LEEWAY : UINT8_MAX * MAX_SLOTS;
    for (int slot = 0; slot < s->q->slot_count; slot++) weight += s->q->slots[slot].weight;
    for (int32_t symbol = 0; symbol < (int32_t)s->g->symbols; symbol++) {
        bool may_fit = abs(s->g->facts[symbol].weight - weight) <= leeway && may_be_whole(s, symbol);
        if (s->q->has_removal) may_fit = is_allowed(s, (size_t)symbol);
        if (!may_fit || !may_be_regrouped(s->g, s->q->shape, symbol)) continue;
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
    size_t wanted = s->q->wanted;
    Page page = {.worst = MAX_ESTIMATE - 1};
    int32_t (*chosen)[2] = malloc(s->g->symbols * sizeof *chosen);
    if (!chosen) return false;
    size_t count = shortlist(s, estimates, is_quick ? wanted + 16 : 150 + 3 * wanted, chosen);
    bool has_memory = true;
    s->is_whole = false, s->steps_each = is_quick ? QUICK_STEPS : LOOSE_STEPS;
    for (size_t i = 0; i < count && has_memory; i++) {
        if (!try_target(s, chosen[i][1], page.worst + 1)) continue;
        has_memory = keep_best(s, rows);
        add_to_page(&page, s->bound, wanted);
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
    Marks *marks = calloc(padded, sizeof *marks + 2 * sizeof(int16_t) + 3);
    bool has_memory = s && marks;
    if (has_memory) {
        int16_t *saved = (int16_t *)(marks + padded);
        uint8_t *lacking = (uint8_t *)(saved + 2 * padded), *is_out = (uint8_t *)(saved + padded);
        Votes votes = {saved, saved + padded, lacking, lacking + padded};
        *s = (Search){.g = g, .q = q, .marks = marks, .tiles = lacking + 2 * padded};
        for (int i = 0; i < q->slot_count; i++) prepare_slot(s, i);
        int total = vote(s, votes);
        rule_out(s, votes, is_out); /* in the place of the gains */
        Page sure = {.worst = MAX_ESTIMATE - 1};
        has_memory = q->wildcards || find_whole(s, is_out, saved, total, rows, &sure);
        bool is_quick = has_plain_fit(s, rows);
        if (has_memory && q->shape && !(is_quick && q->wanted))
            has_memory = find_regrouped(s, rows);
        if (has_memory && sure.kept < q->wanted) {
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
