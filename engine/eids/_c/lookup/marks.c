/* Which symbols stand for which typed parts, or for pieces of them. */
#include "search.h"

#define LEAST_SPLIT_WEIGHT 3
#define DEEPEST_SPLIT 2
#define MOST_PIECES 32 /* of one part */

static uint64_t cell_range(int first, int count) {
    return (count == 64 ? ~(uint64_t)0 : ((uint64_t)1 << count) - 1) << first;
}

static void add_mark(Search *s, Symbol symbol, Mark mark) {
    mark.next = recall(&s->marks, (uint64_t)symbol);
    for (const Mark *other = mark.next; other; other = other->next)
        if (other->cells == mark.cells && other->cost <= mark.cost && other->kind <= mark.kind)
            return;
    Mark *kept = NEW(s->work, Mark, 1);
    *kept = mark;
    remember(s->work, &s->marks, (uint64_t)symbol, kept);
    set_bit(s->mark_filter, symbol & (MARK_FILTER_BITS - 1));
    APPEND(s->work, s->marked) = (Marked){symbol, kept};
}

static void mark_with_groups(Search *s, Mark mark) {
    spend(s->work, 4);
    add_mark(s, mark.symbol, mark);
    EACH_GROUP_LIKE(link, s->g, mark.symbol) add_mark(s, link->group, mark);
}

static void mark_options(Search *s, int number, Options options, Mark mark) {
    Slot *slot = s->q->slots + number;
    mark.cells = cell_range(slot->first_cell, slot->count > 1 ? 1 : slot->cell_count);
    mark.slot = number, mark.filled = slot->weight;
    for (size_t i = 0; i < options.count; i++) fetch_symbol(s->g, options.items[i].symbol);
    for (const Option *option = options.items; options.count--; option++) {
        mark.symbol = option->symbol, mark.cost = option->cost;
        if (mark.kind == NEAR_MARK) mark.cost = mark.cost * s->q->costs.near_option / EIGHTHS;
        slot->lightest = min(slot->lightest, s->g->weight[option->symbol]);
        mark_with_groups(s, mark);
    }
}

static void give_out_cells(Search *s) {
    const Question *q = s->q;
    int spare = MAX_SLOTS - q->part_count, next = 0;
    for (int i = 0; i < q->part_count; i++) q->slots[q->order[i]].count++;
    for (Slot *slot = q->slots; slot < q->slots + q->slot_count; slot++) {
        bool may_split = slot->count == 1 && slot->symbol > UNKNOWN_PART &&
                         slot->weight >= LEAST_SPLIT_WEIGHT && slot->weight - 1 <= spare;
        slot->first_cell = next;
        next += slot->cell_count = may_split ? slot->weight : slot->count;
        spare -= slot->cell_count - slot->count;
        if (slot->count > 1) {
            s->repeated_cells |= cell_range(slot->first_cell, slot->count);
            s->first_repeated_cells |= cell_range(slot->first_cell, 1);
            s->typed_count[slot->first_cell] = (uint8_t)slot->count;
        }
        if (slot->count) s->first_cells |= cell_range(slot->first_cell, slot->count);
        s->weight += slot->weight * slot->count;
    }
    s->all_cells = cell_range(0, next);
}

void mark_exact(Search *s) {
    const Grammar *g = s->g;
    give_out_cells(s);
    s->unknown_slot = -1;
    s->relevant[WHOLE] = s->relevant[WITH_MORE] = s->relevant[AT_MOST] =
        copy_of_unindexed(s->work, g);
    s->exactly_marked = no_bits(s->work, g->words);
    for (int number = 0; number < s->q->slot_count; number++) {
        Slot *slot = s->q->slots + number;
        size_t first = s->marked.count;
        if (slot->symbol == UNKNOWN_PART) {
            s->unknown_slot = slot->count ? number : -1;
            slot->lightest = 1, slot->heaviest = MAX_WEIGHT;
            continue;
        }
        slot->lightest = slot->weight;
        if (slot->symbol >= 0) {
            Option itself[] = {{slot->symbol, 0}, {g->twin[slot->symbol], s->q->costs.twin}};
            mark_options(s, number, (Options){itself, 2}, (Mark){.kind = EXACT_MARK});
        }
        mark_options(s, number, slot->exact, (Mark){.kind = EXACT_MARK});
        for (size_t i = first; i < s->marked.count; i++) {
            Symbol symbol = s->marked.items[i].symbol;
            set_bit(s->exactly_marked, symbol);
            slot->heaviest =
                max(slot->heaviest, g->is_vague[symbol] ? MAX_WEIGHT : g->weight[symbol]);
        }
    }
}

/* Each piece takes its share of the cells of `whole`, in the order of the description. So pieces
 * from different descriptions of a part can stand together, if they are about different strokes. */
static void mark_pieces(Search *s, Mark whole, int depth, int *room) {
    const Grammar *g = s->g;
    if (depth == DEEPEST_SPLIT || whole.filled < LEAST_SPLIT_WEIGHT) return;
    EACH_RULE(rule, g, g->twin[whole.symbol]) {
        int count = parts_present(g, rule), total = 0, before = 0, start = 0;
        for (int i = 0; i < count; i++) total += g->weight[g->parts[rule][i]];
        for (int i = 0; i < count && count <= whole.filled && !g->is_circular[rule]; i++) {
            Mark piece = whole;
            piece.symbol = g->twin[g->parts[rule][i]];
            before += g->weight[g->parts[rule][i]];
            int end = (before * whole.filled + total / 2) / total;
            end = min(max(end, start + 1), whole.filled - (count - 1 - i));
            piece.cells = cell_range(__builtin_ctzll(whole.cells) + start, end - start);
            piece.filled = end - start, start = end;
            piece.cost += g->kind[rule] == ALTERED ? s->q->costs.altered : 0;
            if (piece.symbol == UNKNOWN_PART || (*room)-- <= 0) continue;
            mark_with_groups(s, piece);
            mark_pieces(s, piece, depth + g->is_named[piece.symbol], room);
        }
    }
}

void mark_near(Search *s) {
    for (int number = 0; number < s->q->slot_count; number++) {
        const Slot *slot = s->q->slots + number;
        if (slot->symbol == UNKNOWN_PART) continue;
        Mark whole = {cell_range(slot->first_cell, slot->cell_count),
                      slot->symbol,
                      s->q->costs.split,
                      number,
                      slot->cell_count,
                      PIECE_MARK,
                      NULL};
        mark_options(s, number, slot->near, (Mark){.kind = NEAR_MARK});
        if (slot->count == 1) mark_pieces(s, whole, 0, &(int){MOST_PIECES});
    }
}
