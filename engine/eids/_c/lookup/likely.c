/* The symbols that may come near: those that hold the most of what was typed, at about its weight.
 *
 * For each slot, a few sets of symbols say how well they hold it: whole, at four levels of cost, or
 * in pieces, by quarters. What a symbol loses by that, with its rarity and the difference in
 * weight, is its estimate. The lowest estimates are the likely ones.
 */
#include "search.h"

#define MAX_ESTIMATE 512
#define MOST_STROKES_OVER 5
#define COST_LEVELS 4
#define COST_A_LEVEL 6
#define QUARTERS 4
#define LEAST_TELLING_STROKES 2 /* of a piece: nearly every character holds any one stroke */

/* Those that hold a slot with a loss of at most so much. */
typedef struct {
    int loss;
    Bits holders;
} Level;

typedef struct {
    Level levels[COST_LEVELS + QUARTERS]; /* by rising loss */
    int level_count;
    int absence; /* the loss of a symbol that holds none of it */
    int later_absences;
} Ballot;

typedef struct Votes {
    Ballot *ballots;
    int ballot_count;
    Symbol end;
    int all_lost;  /* by a symbol that holds nothing */
    int part_lost; /* at least this is lost with a whole part; 0 if strokes cannot be compared */
    int lightest, heaviest, last_weight;
    Strokes strokes;
} Votes;

static size_t votes_words(const Search *s) { return (size_t)s->votes->end / 64 + BLOCK_WORDS; }

static Bits made(Search *s, Bits *bits) {
    return *bits ? *bits : (*bits = no_bits(s->work, votes_words(s)));
}

/* Whoever holds another typed part holds its pieces too, so those say nothing. */
static bool is_in_another_part(const Search *s, const Marked *piece) {
    for (int number = 0; number < s->q->slot_count; number++)
        if (number != piece->mark->slot && s->q->slots[number].symbol > UNKNOWN_PART &&
            is_held_by(s->g, piece->symbol, s->q->slots[number].symbol))
            return true;
    return false;
}

static bool is_telling(const Search *s, const Marked *piece) {
    return piece->mark->filled >= LEAST_TELLING_STROKES && !is_in_another_part(s, piece);
}

/* From the holders of each quarter, to those of at least one, of at least two, and so on. */
WIDE static void count_quarters(Bits restrict a, Bits restrict b, Bits restrict c, Bits restrict d,
                                size_t words) {
    for (size_t i = 0; i < words; i++) {
        uint64_t either = a[i] | b[i], both = a[i] & b[i];
        uint64_t either_later = c[i] | d[i], both_later = c[i] & d[i];
        a[i] = either | either_later;
        b[i] = both | both_later | (either & either_later);
        c[i] = (both & either_later) | (either & both_later);
        d[i] = both & both_later;
    }
}

static void add_level(Ballot *ballot, Level level) {
    int at = ballot->level_count++;
    for (; at && ballot->levels[at - 1].loss > level.loss; at--)
        ballot->levels[at] = ballot->levels[at - 1];
    ballot->levels[at] = level;
}

/* As bits, those of its slot that a piece stands for. */
static unsigned quarters_of(const Search *s, const Marked *piece) {
    const Slot *slot = s->q->slots + piece->mark->slot;
    int first = __builtin_ctzll(piece->mark->cells) - slot->first_cell, cells = slot->cell_count;
    int start = (first * QUARTERS + cells / 2) / cells;
    int end = ((first + piece->mark->filled) * QUARTERS + cells / 2) / cells;
    return is_telling(s, piece) ? (1u << end) - (1u << start) : 0;
}

/* Finds the holders of each quarter, and returns whether any piece tells of one. Most pieces are
 * halves, so those are listed first, and only once. */
static bool hold_quarters(Search *s, int number, Bits *quarters) {
    LIST(struct Share { Symbol symbol; int quarter; }) rest = {0};
    Symbol end = s->votes->end;
    for (const Marked *m = s->marked.items; m < s->marked.items + s->marked.count; m++) {
        if (m->mark->slot != number || m->mark->kind != PIECE_MARK) continue;
        unsigned own = quarters_of(s, m);
        for (int first = 0; own; first += 2, own >>= 2)
            if ((own & 3) == 3) add_holders_below(s, made(s, quarters + first), m->symbol, end);
            else if (own & 3) APPEND(s->work, rest) = (struct Share){m->symbol, first + !(own & 1)};
    }
    if (!quarters[0] && !quarters[2] && !rest.count) return false;
    for (int first = 0; first < QUARTERS; first += 2)
        quarters[first + 1] = memcpy(new_bits(s->work, votes_words(s)), made(s, quarters + first),
                                     votes_words(s) * sizeof(uint64_t));
    for (const struct Share *share = rest.items; rest.count--; share++)
        add_holders_below(s, quarters[share->quarter], share->symbol, end);
    return true;
}

static void fill_ballot(Search *s, int number, Ballot *ballot) {
    const Costs *c = &s->q->costs;
    size_t words = (size_t)s->votes->end / 64;
    Level whole[COST_LEVELS] = {0};
    Bits quarters[QUARTERS] = {0};
    ballot->absence =
        c->any_missing + c->missing_chunk + s->q->slots[number].weight * c->replaced_stroke;
    for (const Marked *m = s->marked.items; m < s->marked.items + s->marked.count; m++) {
        if (m->mark->slot != number || m->mark->kind == PIECE_MARK) continue;
        Level *level = whole + min(m->mark->cost / COST_A_LEVEL, COST_LEVELS - 1);
        level->loss = min(level->holders ? level->loss : ballot->absence - 1, m->mark->cost);
        add_holders_below(s, made(s, &level->holders), m->symbol, s->votes->end);
    }
    for (int i = 0; i < COST_LEVELS; i++)
        if (whole[i].holders) add_level(ballot, whole[i]);
    if (hold_quarters(s, number, quarters)) {
        count_quarters(quarters[0], quarters[1], quarters[2], quarters[3], words);
        for (int i = 0; i < QUARTERS; i++) {
            int saved = max(ballot->absence - c->in_pieces, QUARTERS) * (i + 1) / QUARTERS;
            add_level(ballot, (Level){ballot->absence - saved, quarters[i]});
        }
    }
    for (int i = 0; i < ballot->level_count; i++)
        unite(i + 1 < ballot->level_count ? ballot->levels[i + 1].holders : s->relevant[LOOSE],
              ballot->levels[i].holders, words);
}

void count_votes(Search *s) {
    const Grammar *g = s->g;
    const Question *q = s->q;
    Votes *votes = s->votes = ZEROED(s->work, Votes, 1);
    mark_near(s);
    votes->part_lost = INT32_MAX;
    for (int part = 0; part < q->part_count; part++) {
        const Slot *slot = q->slots + q->order[part];
        votes->lightest += slot->lightest, votes->heaviest += usual_reach(slot);
        if (slot->symbol <= UNKNOWN_PART) votes->part_lost = 0;
        else add_strokes(votes->strokes, g->strokes[slot->symbol]);
    }
    votes->last_weight = min(votes->heaviest + MOST_STROKES_OVER, MAX_WEIGHT);
    votes->end = (g->first_of_weight[votes->last_weight + 1] + 63) & ~63;
    s->relevant[LOOSE] = copy_of(s->work, g, s->relevant[WHOLE]);
    votes->ballots = ZEROED(s->work, Ballot, q->slot_count);
    for (int slot = 0; slot < q->slot_count; slot++) {
        if (q->slots[slot].symbol == UNKNOWN_PART) continue;
        Ballot *ballot = votes->ballots + votes->ballot_count++;
        fill_ballot(s, slot, ballot);
        votes->all_lost += ballot->absence,
            votes->part_lost = min(votes->part_lost, ballot->absence);
        for (Ballot *earlier = votes->ballots; earlier < ballot; earlier++)
            earlier->later_absences += ballot->absence;
    }
}

static int levels_within(const Ballot *ballot, int loss) {
    int levels = 0;
    for (int i = 0; i < ballot->level_count; i++) levels += ballot->levels[i].loss <= loss;
    return levels;
}

int least_cost_of_parts(const Search *s, Symbol symbol) {
    int sum = 0;
    for (int i = 0; s->votes && symbol < s->votes->end && i < s->votes->ballot_count; i++) {
        const Level *level = s->votes->ballots[i].levels,
                    *end = level + s->votes->ballots[i].level_count;
        while (level < end && !has_bit(level->holders, symbol)) level++;
        sum += level < end ? level->loss : 0;
    }
    return sum;
}

uint64_t with_parts_for(const Search *s, Symbol word, int cost) {
    uint64_t symbols = ~(uint64_t)0;
    for (int i = 0; s->votes && word < s->votes->end / 64 && i < s->votes->ballot_count; i++) {
        const Ballot *ballot = s->votes->ballots + i;
        int levels = levels_within(ballot, cost);
        if (levels < ballot->level_count)
            symbols &= (levels ? ballot->levels[levels - 1].holders[word] : 0) |
                       ~ballot->levels[ballot->level_count - 1].holders[word];
    }
    return symbols;
}

/* Those chosen so far, and the highest estimate that can still be among them. */
typedef struct {
    LIST(Likely) chosen;
    int counts[MAX_ESTIMATE], below, cutoff, room;
    int by_weight; /* the share of the estimate of those that are being looked at */
    Symbol word;
} Shortlist;

/* Of equal estimates, the earlier stay. */
static void choose(Search *s, Shortlist *list, uint64_t symbols, int lost) {
    const Costs *c = &s->q->costs;
    const Votes *votes = s->votes;
    bool has_strokes = votes->part_lost && (!lost || lost >= votes->part_lost);
    for (; symbols && lost < votes->all_lost; symbols &= symbols - 1) {
        Symbol symbol = list->word * 64 + __builtin_ctzll(symbols);
        int estimate = list->by_weight + lost + s->g->rarity[symbol] * c->loose_rarity / EIGHTHS;
        if (estimate > list->cutoff) return;
        if (has_strokes)
            estimate += c->unlike_stroke * unlike_strokes(votes->strokes, s->g->strokes[symbol]);
        if (estimate > list->cutoff) continue;
        APPEND(s->work, list->chosen) = (Likely){estimate, symbol};
        list->counts[estimate]++;
        for (list->below++; list->below >= list->room; list->cutoff--)
            list->below -= list->counts[list->cutoff];
    }
}

/* Sorts 64 symbols by what they lose on this ballot and the later ones, up to `allowed`. */
static void sort_out(Search *s, Shortlist *list, int number, uint64_t symbols, int lost,
                     int allowed) {
    if (number == s->votes->ballot_count) {
        choose(s, list, symbols, lost);
        return;
    }
    const Ballot *ballot = s->votes->ballots + number;
    spend(s->work, 1);
    for (int i = 0; i <= ballot->level_count && symbols; i++) {
        bool is_held = i < ballot->level_count;
        int loss = lost + (is_held ? ballot->levels[i].loss : ballot->absence);
        uint64_t these = is_held ? symbols & ballot->levels[i].holders[list->word] : symbols;
        if (loss > allowed) return;
        if (these) sort_out(s, list, number + 1, these, loss, allowed);
        symbols &= ~these;
    }
}

typedef uint64_t Lanes __attribute__((vector_size(32), may_alias, aligned(8)));
#define EACH_LANES(k) for (int k = 0; k < BLOCK_WORDS / 4; k++)
static const uint64_t NOBODY[BLOCK_WORDS];

/* Adds to `passed` those in a block of words that lose at most `allowed` on this ballot and the
 * later ones. It is `sort_out` for many at once, and only asks whether. */
WIDE static void sieve(Search *s, const Ballot *ballot, const Lanes *symbols, Symbol word,
                       int allowed, Lanes *restrict passed) {
    const Lanes *seen = (const Lanes *)NOBODY;
    spend(s->work, 2);
    /* A level holds the ones before it, and up to this one the later ballots are no matter. */
    int level = levels_within(ballot, allowed - ballot->later_absences);
    if (level) seen = (const Lanes *)(ballot->levels[level - 1].holders + word);
    if (ballot->absence + ballot->later_absences <= allowed) seen = symbols, level = INT8_MAX;
    EACH_LANES(k) passed[k] |= symbols[k] & seen[k];
    for (; level <= ballot->level_count && ballot->later_absences; level++) {
        bool is_held = level < ballot->level_count;
        int loss = is_held ? ballot->levels[level].loss : ballot->absence;
        if (loss > allowed) return;
        const Lanes *holders =
            is_held ? (const Lanes *)(ballot->levels[level].holders + word) : symbols;
        Lanes these[BLOCK_WORDS / 4], any = {0};
        EACH_LANES(k) any |= these[k] = symbols[k] & holders[k] & ~seen[k];
        if (any[0] | any[1] | any[2] | any[3])
            sieve(s, ballot + 1, these, word, allowed - loss, passed);
        seen = holders;
    }
}

#ifndef NDEBUG
/* Whether `sieve` passed just those that lose at most `allowed`, by their levels one by one. */
static bool is_sieved(const Votes *votes, const uint64_t *eligible, Symbol word, int allowed,
                      const uint64_t *passed) {
    for (Symbol symbol = word * 64; symbol < min((word + BLOCK_WORDS) * 64, votes->end); symbol++) {
        int lost = 0;
        for (const Ballot *b = votes->ballots; b < votes->ballots + votes->ballot_count; b++) {
            int level = 0;
            while (level < b->level_count && !has_bit(b->levels[level].holders, symbol)) level++;
            lost += level < b->level_count ? b->levels[level].loss : b->absence;
        }
        if (has_bit(passed, symbol - word * 64) != (has_bit(eligible, symbol) && lost <= allowed))
            return false;
    }
    return true;
}
#endif

WIDE static void choose_among(Search *s, Shortlist *list, int weight, const uint64_t *eligible) {
    const Grammar *g = s->g;
    const Costs *c = &s->q->costs;
    const Votes *votes = s->votes;
    list->by_weight =
        max(weight - votes->heaviest, 0) * c->left_stroke +
        max(votes->lightest - weight, 0) * max(c->missing_stroke - c->replaced_stroke, 0);
    Symbol start = g->first_of_weight[weight], end = g->first_of_weight[weight + 1];
    for (Symbol at = start; at < end; at = (at / 64 + BLOCK_WORDS) * 64) {
        int allowed = list->cutoff - list->by_weight - g->rarity[at] * c->loose_rarity / EIGHTHS;
        if (allowed < 0 || g->rarity[at] == NO_TARGET) return; /* the rest are rarer */
        uint64_t passed[BLOCK_WORDS] = {0};
        unsigned words = 0;
        allowed = min(allowed, votes->all_lost - 1);
        sieve(s, votes->ballots, (const Lanes *)(eligible + at / 64), at / 64, allowed,
              (Lanes *)passed);
        assert(is_sieved(votes, eligible, at / 64, allowed, passed));
        passed[0] &= ~(uint64_t)0 << (at & 63);
        for (int k = 0; k < BLOCK_WORDS; k++) words |= (unsigned)(passed[k] != 0) << k;
        for (unsigned each = words; each; each &= each - 1) {
            int k = __builtin_ctz(each);
            Symbol first = min((at / 64 + k) * 64 + __builtin_ctzll(passed[k]), end - 1);
            __builtin_prefetch(g->strokes + first), __builtin_prefetch(g->rarity + first);
        }
        for (; words; words &= words - 1) {
            if ((list->word = at / 64 + __builtin_ctz(words)) > end / 64) break;
            uint64_t symbols = passed[list->word - at / 64];
            if (end / 64 == list->word) symbols &= ~(~(uint64_t)0 << (end & 63));
            if (!symbols) continue;
            int rarity = g->rarity[list->word * 64 + __builtin_ctzll(symbols)];
            sort_out(s, list, 0, symbols, 0,
                     list->cutoff - list->by_weight - rarity * c->loose_rarity / EIGHTHS);
        }
    }
}

size_t likely_near(Search *s, const uint64_t *eligible, int count, int bound, Likely **likely) {
    Shortlist list = {.cutoff = min(bound, MAX_ESTIMATE - 1), .room = count};
    /* The likeliest weights come first, so that the cutoff soon falls. */
    int usual = min(s->weight, s->votes->last_weight);
    for (int step = 0; s->votes->all_lost && step < 2 * s->votes->last_weight; step++) {
        int weight = usual + (step % 2 ? -(step + 1) / 2 : step / 2);
        if (weight > 0 && weight <= s->votes->last_weight) choose_among(s, &list, weight, eligible);
    }
    int places[MAX_ESTIMATE], total = 0, last = min(list.cutoff + 1, MAX_ESTIMATE - 1);
    for (int estimate = 0; estimate <= last; estimate++)
        places[estimate] = total, total += list.counts[estimate];
    *likely = NEW(s->work, Likely, total);
    for (Likely *each = list.chosen.items; list.chosen.count--; each++)
        if (each->estimate <= last) (*likely)[places[each->estimate]++] = *each;
    return (size_t)min(total, count);
}
