/* What a candidate costs: its cheapest cover, with the order of its parts and what it lacks. */
#include "search.h"

#define MOST_INVERSIONS 8

/* What a cover matched, in the order of the character. */
typedef struct {
    int count;
    const Cover *matches[MAX_SLOTS];
    int typed_part[MAX_SLOTS];
    bool starts_with_leftover, ends_with_leftover;
} Sequence;

static void list_matches(Search *s, const Cover *root, Sequence *found) {
    uint64_t taken = 0;
    found->count = 0, found->starts_with_leftover = found->ends_with_leftover = false;
    for (APPEND(s->work, s->pending_covers) = root; s->pending_covers.count;) {
        const Cover *cover = s->pending_covers.items[--s->pending_covers.count];
        if (cover->first) {
            APPEND(s->work, s->pending_covers) = cover->second;
            APPEND(s->work, s->pending_covers) = cover->first;
        } else if (cover->mark) {
            int slot = cover->mark->slot, part = 0;
            while (s->q->order[part] != slot || taken >> part & 1) part++;
            taken |= (uint64_t)(s->q->slots[slot].count > 1) << part;
            found->typed_part[found->count] = part, found->matches[found->count++] = cover;
            found->ends_with_leftover = false;
        } else if (cover->left) {
            found->starts_with_leftover |= !found->count, found->ends_with_leftover = true;
        }
    }
}

static int order_cost(const Search *s, const Sequence *found) {
    int inversions = 0;
    for (int i = 0; i < found->count; i++)
        for (int j = 0; j < i; j++)
            inversions += found->typed_part[j] != found->typed_part[i]
                              ? found->typed_part[j] > found->typed_part[i]
                              : found->matches[j]->cells > found->matches[i]->cells;
    return inversions ? s->q->costs.disorder + min(inversions, MOST_INVERSIONS) - 1 : 0;
}

/* Of the cells that a cover leaves empty. What is both over and missing is one wrong part, which
 * is the lesser fault. */
static int size_of_fault(const Search *s, const Cover *cover, int replaced) {
    const Costs *c = &s->q->costs;
    uint64_t empty = s->all_cells & ~cover->cells;
    int cost = c->any_missing + (s->weight - cover->filled - replaced) * c->missing_stroke +
               replaced * (c->replaced_stroke - c->left_stroke);
    for (uint64_t chunks = empty & (~(empty << 1) | s->first_cells); chunks; chunks &= chunks - 1)
        cost += c->missing_chunk;
    return cost;
}

/* A wrong part is more likely to be meant if it is in the same place, and of like strokes. */
static int unlikeness(const Search *s, Symbol target, const Cover *cover, const Sequence *found) {
    const Question *q = s->q;
    const Costs *c = &q->costs;
    uint64_t empty = s->all_cells & ~cover->cells;
    Strokes typed = {0};
    for (int part = 0; part < q->part_count; part++) {
        Symbol symbol = q->slots[q->order[part]].symbol;
        for (int i = 0; i < found->count; i++)
            if (found->typed_part[i] == part && found->matches[i]->mark->kind != PIECE_MARK)
                symbol = found->matches[i]->symbol;
        if (symbol != UNKNOWN_PART)
            add_strokes(typed, symbol < 0 ? (Strokes){[STROKE_KINDS - 1] = UINT8_MAX}
                                          : s->g->strokes[symbol]);
    }
    const Slot *first = q->slots + q->order[0], *last = q->slots + q->order[q->part_count - 1];
    bool lacks_start = empty >> first->first_cell & 1;
    bool lacks_end = empty >> (last->first_cell + last->cell_count - 1) & 1;
    return c->unlike_stroke * unlike_strokes(typed, s->g->strokes[target]) +
           c->misplaced * ((lacks_start != found->starts_with_leftover) +
                           (lacks_end != found->ends_with_leftover));
}

static void choose_from(Search *s, CoverMode mode, Symbol target, int32_t rule, Price *best) {
    Sequence found;
    const Cover *covers[PROMISING_COVERS];
    for (size_t i = 0, count = best_covers(s, mode, target, rule, covers); i < count; i++) {
        const Cover *cover = covers[i];
        bool is_full = cover->cells == s->all_cells;
        int replaced = min(s->weight - cover->filled, cover->left);
        int at_least = cover->cost + (is_full ? 0 : size_of_fault(s, cover, replaced));
        if (at_least >= best->cost) continue;
        list_matches(s, cover, &found);
        int cost = at_least + order_cost(s, &found);
        if (!is_full && replaced) cost += unlikeness(s, target, cover, &found);
        if (rule < 0 && s->q->part_count > 1) cost += s->q->costs.own_part;
        if (cost >= best->cost) continue;
        *best = (Price){cost, rule, memcpy(NEW(s->work, Cover, 1), cover, sizeof *cover)};
    }
}

bool price_of(Search *s, CoverMode mode, Symbol target, int most, Price *best) {
    *best = (Price){most + 1, -1, NULL};
    spend(s->work, 4);
    if (may_be_marked(s, target) || s->unknown_slot >= 0) choose_from(s, mode, target, -1, best);
    EACH_RULE(rule, s->g, target) choose_from(s, mode, target, rule, best);
    return best->cover;
}

int cost_of_stand_ins(Search *s, const Cover *cover) {
    Sequence found;
    int cost = 0;
    list_matches(s, cover, &found);
    while (found.count--) cost += found.matches[found.count]->mark->cost;
    return cost;
}

void matched_parts(Search *s, const Cover *cover, Symbol *matched) {
    Sequence found = {0};
    if (cover) list_matches(s, cover, &found);
    for (int part = 0; part < s->q->part_count; part++) {
        Symbol typed = s->q->slots[s->q->order[part]].symbol;
        matched[part] = cover || typed == UNKNOWN_PART ? -1 : typed;
    }
    for (int i = 0; i < found.count; i++) {
        const Mark *mark = found.matches[i]->mark;
        matched[found.typed_part[i]] =
            mark->kind == PIECE_MARK ? s->q->slots[mark->slot].symbol : mark->symbol;
    }
}
