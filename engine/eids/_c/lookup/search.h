/* One reading against one grammar, and the stages that answer it.
 *
 *   marks.c       notes which symbols stand for which typed parts, or for pieces of them
 *   candidates.c  finds, from the holders, the symbols that may have all the parts
 *   glances.c     turns away those that plainly cannot
 *   covers.c      finds the cheapest ways to take one of the others apart into the parts
 *   prices.c      chooses among those, by the order of the parts and by what is missing
 *   shapes.c      decides whether one has the shape that was typed
 *   likely.c      chooses a fixed number of symbols that may come near
 *   ranking.c     tries candidates until a bound shows that no other can get on the page
 *
 * Only ids and costs are handled here. Python says what may stand for what, which regroupings
 * keep a shape, and what everything costs. Without NDEBUG, asserts check what each stage promises
 * against the next, slowly.
 */
#ifndef LOOKUP_SEARCH_H
#define LOOKUP_SEARCH_H

#include <assert.h>

#include "grammar.h"

/* _lookup/costs.py says what each is for. */
#define LOOKUP_COSTS(X)                                                                     \
    X(rarity) X(loose_rarity) X(unlikely) X(descend) X(twin) X(overlaid) X(run) X(altered)  \
    X(regrouped) X(split) X(disorder) X(other_layout) X(misplaced) X(own_part)              \
    X(unknown_stroke) X(left_chunk) X(left_stroke) X(any_missing) X(missing_chunk)          \
    X(missing_stroke) X(replaced_stroke) X(unlike_stroke) X(in_pieces) X(near_option)       \
    X(later_near) X(near_beside_same) X(least_detours) X(most_detours)

#define EIGHTHS 8 /* the unit of the costs that are rates */

typedef struct {
#define AS_COST(name) int name;
    LOOKUP_COSTS(AS_COST)
} Costs;

typedef struct {
    Symbol symbol;
    int32_t cost;
} Option;

typedef struct {
    const Option *items;
    size_t count;
} Options;

/* A typed part. One that was typed several times is one slot. */
typedef struct {
    Symbol symbol; /* -1 if it was named or is unknown to the grammar; UNKNOWN_PART for any part */
    int weight;
    Options exact, near; /* what else may fill it */
    /* Filled in by marks.c. A slot has a cell for each time that it was typed, or if it may be
     * found in pieces, for each of its strokes. */
    int count, first_cell, cell_count;
    int lightest; /* of what fills it */
    int heaviest; /* of what fills it exactly */
} Slot;

#define MOST_STROKES_GAINED 3

/* The most strokes that a slot is likely to account for. */
static inline int usual_reach(const Slot *slot) {
    if (slot->symbol == UNKNOWN_PART) return 1;
    return min(slot->heaviest, slot->weight + MOST_STROKES_GAINED);
}

/* The typed shape is more of the grammar: its slots are numbered after the symbols, and its
 * groups after the slots. */
typedef struct {
    int32_t *first_rule;
    Parts *parts;
    uint16_t *layouts;
    size_t rule_count;
    Symbol root;   /* -1 for a list of parts */
    Symbol within; /* the root among neighbours in a row, or -1 */
} TypedShape;

typedef enum { SAME_STAGE, CONTAINS_STAGE, NEAR_STAGE } Stage; /* in the order of FITS */

typedef struct {
    Slot *slots;
    int slot_count;
    const uint8_t *order; /* the slot of each typed part */
    int part_count;
    TypedShape shape;
    unsigned layouts; /* that the root may have; 0 if none was said */
    unsigned regions;
    Costs costs;
    const uint64_t *allowed, *unlikely; /* or NULL */
    Stage last_stage;
    size_t wanted;
    int worst_rank; /* that is of use: a cost, with TIER unless the hit is `same` */
} Question;

/* A symbol fills these cells. */
typedef struct Mark {
    uint64_t cells;
    Symbol symbol; /* for a group, the named one that it looks like */
    int cost, slot, filled;
    enum { EXACT_MARK, NEAR_MARK, PIECE_MARK } kind;
    const struct Mark *next; /* of the same symbol */
} Mark;

typedef struct {
    Symbol symbol;
    const Mark *mark;
} Marked;

typedef enum { WHOLE, WITH_MORE, LOOSE, AT_MOST, COVER_MODES } CoverMode;

#define MARK_FILTER_BITS 4096

typedef struct {
    Work *work;
    const Grammar *g;
    const Question *q;
    Map marks;
    uint64_t mark_filter[MARK_FILTER_BITS / 64]; /* the low bits of each marked symbol */
    LIST(Marked) marked; /* slot by slot */
    uint64_t all_cells, repeated_cells;
    uint64_t first_cells; /* at which a typed part starts */
    uint64_t first_repeated_cells;  /* at which a slot of several parts starts */
    uint8_t typed_count[MAX_SLOTS]; /* of the slot that starts at each cell */
    int unknown_slot; /* or -1 if no ? was typed */
    int weight;       /* of all the typed parts */
    Map covers[COVER_MODES], same, places, rows, holds, typed_holders, typed_weights;
    Bits exactly_marked;
    Bits relevant[COVER_MODES]; /* the holders of the marks that count in each mode */
    struct Scratch *scratch;
    struct Votes *votes;
    struct Census *census;
    LIST(Bits) spare_bits;
    LIST(Symbol) pending; /* in the place of recursion */
    LIST(const struct Cover *) pending_covers;
    uint32_t place_count;
    int depth;
} Search;

/* ---- marks.c ---- */

static inline bool may_be_marked(const Search *s, Symbol symbol) {
    return has_bit(s->mark_filter, symbol & (MARK_FILTER_BITS - 1));
}

void mark_exact(Search *s);
void mark_near(Search *s);

/* ---- candidates.c ---- */

void add_holders_below(Search *s, Bits into, Symbol symbol, Symbol end);
/* No symbol that has just the typed parts, or the shape of `typed`, is heavier. */
int heaviest_same(Search *s, Symbol typed);
/* Includes all that hold the typed parts, or the shape of `typed`, among the symbols below `end`.
 * Notes the holders of each slot as relevant. */
Bits candidates(Search *s, Symbol typed, Symbol end);
/* Includes all that have just the typed parts, if those are a list with no ?. */
Bits light_enough(Search *s);

/* ---- covers.c ---- */

#define PROMISING_COVERS 4

typedef struct Cover {
    uint64_t cells;
    int cost;   /* with the strokes that are over at their full price */
    int left;   /* strokes that are over */
    int filled; /* typed strokes that are accounted for */
    Symbol symbol;
    const Mark *mark;                   /* if it was matched */
    const struct Cover *first, *second; /* if it is a sum */
} Cover;

/* The few covers by one rule, or by -1 as a marked symbol, that are worth a price. */
size_t best_covers(Search *s, CoverMode mode, Symbol target, int32_t rule, const Cover **best);
/* Whether it has a WITH_MORE cover. */
bool has_room_for_all(Search *s, Symbol target);

/* ---- glances.c ---- */

#define MOST_FETCHED 256
#define MANY_PARTS 5

/* True of all that have a cover in that mode, which is not LOOSE. */
bool may_have_cover(Search *s, CoverMode mode, Symbol target);
/* Asks memory for their rules, and a level at a time for those of their relevant parts. Taking
 * them apart would wait for each in turn. `symbols` has room for MOST_FETCHED. */
void fetch_rules(const Search *s, CoverMode mode, Symbol *symbols, int count, bool is_deep);

/* ---- prices.c ---- */

typedef struct {
    int cost;     /* less that of the character's rarity */
    int32_t rule; /* by which it was taken apart, or -1 */
    const struct Cover *cover;
} Price;

/* False if no cover in that mode costs `most` or less. */
bool price_of(Search *s, CoverMode mode, Symbol target, int most, Price *price);
int cost_of_stand_ins(Search *s, const struct Cover *cover);
/* For each typed part, the symbol that it was found as, or -1. */
void matched_parts(Search *s, const struct Cover *cover, Symbol *matched);

/* ---- shapes.c ---- */

/* The rules of a symbol, a slot or a typed group that say what shape it has. */
typedef struct {
    int32_t next, end;
    bool is_typed, is_circular;
    const Symbol *parts;
    unsigned layouts;
} Forms;

static inline const Slot *slot_of(const Search *s, Symbol typed) {
    int number = typed - s->g->symbols;
    return number >= 0 && number < s->q->slot_count ? s->q->slots + number : NULL;
}

static inline Forms forms_of(const Search *s, Symbol symbol) {
    const Slot *slot = slot_of(s, symbol);
    if (slot && (symbol = slot->symbol) < 0) return (Forms){0};
    bool is_typed = symbol >= s->g->symbols;
    const int32_t *first =
        is_typed ? s->q->shape.first_rule + (symbol - s->g->symbols - s->q->slot_count)
                 : s->g->first_rule + s->g->twin[symbol];
    return (Forms){.next = first[0], .end = first[1], .is_typed = is_typed};
}

static inline bool next_form(const Search *s, Forms *forms, unsigned layouts, unsigned regions) {
    const Grammar *g = s->g;
    while (forms->next < forms->end) {
        int32_t rule = forms->next++;
        forms->layouts = (forms->is_typed ? s->q->shape.layouts : g->layouts)[rule] & layouts;
        if (!forms->layouts) continue;
        forms->parts = (forms->is_typed ? s->q->shape.parts : g->parts)[rule];
        forms->is_circular = !forms->is_typed && g->is_circular[rule];
        if (forms->is_typed || (g->kind[rule] != RUN && g->regions[rule] & regions)) return true;
    }
    return false;
}

#define EACH_FORM(form, s, symbol, layouts, regions) \
    for (Forms form = forms_of(s, symbol); next_form(s, &form, layouts, regions);)
#define ANY_BITS 0xFFFFu

bool is_same_shape(Search *s, Symbol typed, Symbol found);
/* `holding` has at least the symbols of which this is true. */
bool holds_shape(Search *s, Symbol found, const uint64_t *holding);

/* ---- likely.c ---- */

typedef struct {
    int estimate;
    Symbol symbol;
} Likely;

/* Calls `mark_near`. Comes before `likely_near`; without it, the last two here say nothing. */
void count_votes(Search *s);
/* The first `count` of `eligible`, in one order of rising estimates, less any above `bound`. */
size_t likely_near(Search *s, const uint64_t *eligible, int count, int bound, Likely **likely);

/* What the parts cost at least in a symbol that holds them all. */
int least_cost_of_parts(const Search *s, Symbol symbol);
/* Of the 64 symbols in a word of Bits, at least those for which that is within `cost`. */
uint64_t with_parts_for(const Search *s, Symbol word, int cost);

/* ---- ranking.c ---- */

typedef struct {
    Symbol symbol;
    Stage stage;
    Price price; /* with the rarity */
} Hit;

/* The best `wanted`, in order. */
size_t rank(Search *s, Hit **hits);

#endif
