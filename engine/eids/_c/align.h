/* The cheapest ways to line typed parts up with the parts of characters.
 *
 * Only ids and costs are handled here. What may stand for what, at which cost, and what an
 * alignment then means, is decided in _lookup/finder.py.
 */
#ifndef EIDS_ALIGN_H
#define EIDS_ALIGN_H

#include "grammar.h"

#define MAX_SLOTS 64

/* In the order of `_Costs`. */
typedef struct {
    int32_t descend, split, alias, altered, disorder, other_layout, rarity;
    int32_t left_chunk, left_stroke, missing_chunk, missing_stroke, replaced_stroke, any_missing;
    int32_t unlike_stroke, loose_rarity, overlaid;
} Costs;

/* One typed part: a symbol, which may be split, or else -1; and the symbols that may stand in. */
typedef struct {
    int32_t symbol, weight, first_option, end_option;
} Slot;

#define WRONG_PART 256 /* added to an option's cost, makes it inexact */

typedef struct {
    int32_t symbol, cost; /* a slot's are sorted by symbol */
} Option;

enum { HAS_MISSING = 1, IS_INEXACT = 2, HAS_OPTION = 4, IS_SPLIT = 8, IS_DISORDERED = 16 };

typedef struct {
    const Slot *slots;
    const Option *options;
    const Description *shape; /* for `may_be_regrouped`, or NULL */
    bool has_removal;         /* in `shape`, so that the strokes of the slots do not add up */
    int slot_count, wildcards, layout, regions;
    Costs costs;
    const uint8_t *allowed; /* by symbol; NULL for all */
    size_t wanted;          /* 0 for all those with nothing over or missing, and no others */
} Question;

/* A row is these, then for each slot the symbol that it matched, SPLIT, or -1. */
enum { ROW_COST, ROW_TARGET, ROW_DESCRIPTION, ROW_FLAGS, ROW_LEFT_CHUNKS, ROW_HEADER };
#define SPLIT (-2)

typedef struct {
    int32_t *cells;
    size_t count, room; /* in rows */
} Rows;

/* Sorted by cost. False without memory. The caller frees `cells`. */
bool align(const Grammar *grammar, const Question *question, Rows *rows);

#endif
