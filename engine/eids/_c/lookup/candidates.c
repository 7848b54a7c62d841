/* The symbols that may have all the typed parts. None that has them is left out.
 *
 * A part is there as a symbol that is marked for it, or as a group of its shape. In a row of a
 * description it may also be there as its own parts, since 沐 and 目 make ⿰氵相.
 */
#include <string.h>

#include "search.h"

#define FEW_TYPED_RULES 8
#define DEEPEST_OPENING 12 /* of a named part; below that, anything may hold it */

typedef struct {
    Search *s;
    Symbol end;
    size_t words;
    bool remembers;
} Sieve;

static Bits empty_bits(const Sieve *sieve) {
    Search *s = sieve->s;
    Bits bits = s->spare_bits.count ? s->spare_bits.items[--s->spare_bits.count]
                                    : new_bits(s->work, s->g->words);
    spend(s->work, sieve->words / 16);
    return memset(bits, 0, sieve->words * sizeof *bits);
}

/* Uses up `other`. With no `into`, that is the result. */
static Bits intersect(const Sieve *sieve, Bits into, Bits other) {
    if (!into) return other;
    intersect_into(into, into, other, sieve->words);
    APPEND(sieve->s->work, sieve->s->spare_bits) = other;
    return into;
}

static Bits united(const Sieve *sieve, Bits into, Bits other) {
    if (!into) return other;
    unite(into, other, sieve->words);
    APPEND(sieve->s->work, sieve->s->spare_bits) = other;
    return into;
}

WIDE static void add_holders(const Sieve *sieve, Bits into, Symbol symbol) {
    const Grammar *g = sieve->s->g;
    const Symbol *holder = g->holders + g->first_holder[symbol];
    const Symbol *end = g->holders + g->first_holder[symbol + 1];
    spend(sieve->s->work, (size_t)(end - holder) / 8 + 1);
    if (g->holder_row[symbol] >= 0)
        unite(into, g->holder_bits + (size_t)g->holder_row[symbol] * g->words, sieve->words);
    if (holder == end) return;
    if (end[-1] >= sieve->end)
        for (Symbol last = sieve->end; *holder < last; holder++) set_bit(into, *holder);
    else
#pragma GCC unroll 4
        for (; holder < end; holder++) set_bit(into, *holder);
}

static bool is_group(const Search *s, Symbol typed) {
    return typed < s->g->symbols ? !s->g->is_named[typed] : !slot_of(s, typed);
}

static int heaviest(Search *s, Symbol typed, unsigned rows, int depth);

/* A group that keeps its brackets is there as a symbol of its shape, and those are few. */
static Bits holders_of_same(const Sieve *sieve, Symbol typed, Bits bits) {
    Search *s = sieve->s;
    int weight = heaviest(s, typed, 0, 0);
    if (weight == MAX_WEIGHT) return bits;
    Bits fewer = empty_bits(sieve);
    Symbol end = min(sieve->end, s->g->first_of_weight[weight + 1]);
    if (s->g->has_unindexed) unite(bits, s->g->unindexed, sieve->words);
    EACH_BIT(symbol, bits, 0, end)
        if (is_same_shape(s, typed, symbol)) add_holders(sieve, fewer, symbol);
    APPEND(s->work, s->spare_bits) = bits;
    return fewer;
}

static Bits work_out_holders(const Sieve *sieve, Symbol typed, unsigned rows, int depth);

static uint64_t key_of(Symbol typed, unsigned rows) {
    return (uint64_t)rows << 32 | (uint32_t)typed;
}

/* Where the layout was not said, a slot or a typed group is in many descriptions. */
static Bits holders_of(const Sieve *sieve, Symbol typed, unsigned rows, int depth) {
    Search *s = sieve->s;
    if (typed < s->g->symbols || !sieve->remembers)
        return work_out_holders(sieve, typed, rows, depth);
    const uint64_t *known = recall(&s->typed_holders, key_of(typed, rows));
    if (!known) {
        known = work_out_holders(sieve, typed, rows, depth);
        remember(s->work, &s->typed_holders, key_of(typed, rows), known);
    }
    return memcpy(empty_bits(sieve), known, sieve->words * sizeof *known);
}

/* `rows` are the layouts in which a named part may have lost its brackets. With ANY_BITS, it is
 * opened as a group is. */
static Bits work_out_holders(const Sieve *sieve, Symbol typed, unsigned rows, int depth) {
    Search *s = sieve->s;
    const Slot *slot = slot_of(s, typed);
    Bits bits = is_group(s, typed) ? NULL : empty_bits(sieve);
    unsigned layouts = 0;
    bool is_typed_group = typed >= s->g->symbols && !slot;
    if ((slot && slot->symbol == UNKNOWN_PART) || depth > DEEPEST_OPENING)
        return memset(bits ? bits : empty_bits(sieve), 0xFF, sieve->words * sizeof *bits);
    if (slot) {
        for (const Marked *m = s->marked.items; m < s->marked.items + s->marked.count; m++)
            if (m->mark->kind == EXACT_MARK && s->q->slots + m->mark->slot == slot)
                add_holders(sieve, bits, m->symbol);
    } else if (!is_group(s, typed)) {
        add_holders(sieve, bits, s->g->twin[typed]);
        EACH_GROUP_LIKE(link, s->g, s->g->twin[typed]) add_holders(sieve, bits, link->group);
    }
    EACH_FORM(form, s, typed, is_group(s, typed) ? ANY_BITS : rows, ANY_BITS) {
        if (form.is_circular && !is_group(s, typed) && rows != ANY_BITS) continue;
        Bits all = NULL;
        layouts |= form.layouts;
        int count = form.layouts & s->g->alterations ? 1 : arity(form.parts);
        for (int i = 0; i < count; i++)
            all = intersect(sieve, all,
                            holders_of(sieve, form.parts[i], form.layouts & s->g->rows,
                                       depth + !is_typed_group));
        bits = united(sieve, bits, all);
    }
    if (!bits) bits = empty_bits(sieve);
    bool keeps_brackets = is_typed_group && typed != s->q->shape.root && !(layouts & rows);
    return keeps_brackets && sieve->end == s->g->symbols ? holders_of_same(sieve, typed, bits)
                                                         : bits;
}

Bits candidates(Search *s, Symbol typed, Symbol end) {
    bool has_choices = typed >= s->g->symbols && s->q->shape.rule_count > FEW_TYPED_RULES;
    Sieve sieve = {s, end, ((size_t)end + 63) / 64, has_choices};
    unsigned opened = typed < s->g->symbols ? ANY_BITS : 0;
    Bits bits = typed < 0 ? NULL : holders_of(&sieve, typed, opened, 0);
    for (int slot = 0; slot < s->q->slot_count && s->q->slots[slot].count; slot++) {
        Bits holders = holders_of(&sieve, s->g->symbols + slot, 0, 0);
        unite(s->relevant[WHOLE], holders, sieve.words);
        if (typed < 0) bits = intersect(&sieve, bits, holders);
        else APPEND(s->work, s->spare_bits) = holders;
    }
    if (s->g->has_unindexed) unite(bits, s->g->unindexed, sieve.words);
    return bits;
}

void add_holders_below(Search *s, Bits into, Symbol symbol, Symbol end) {
    add_holders(&(Sieve){s, end, ((size_t)end + 63) / 64, false}, into, symbol);
}

static int weight_or_more(const Grammar *g, Symbol symbol) {
    return g->is_vague[symbol] ? MAX_WEIGHT : g->weight[symbol];
}

/* Follows `holders_of`. A symbol weighs no more than the parts of any of its rules. */
static int heaviest(Search *s, Symbol typed, unsigned rows, int depth) {
    const Grammar *g = s->g;
    const Slot *slot = slot_of(s, typed);
    int most = slot ? slot->heaviest : 0;
    const int *known = typed < g->symbols ? NULL : recall(&s->typed_weights, key_of(typed, rows));
    spend(s->work, 2);
    if (known || depth > DEEPEST_OPENING) return known ? *known : MAX_WEIGHT;
    if (!slot && !is_group(s, typed)) {
        most = weight_or_more(g, g->twin[typed]);
        EACH_GROUP_LIKE(link, g, g->twin[typed]) most = max(most, weight_or_more(g, link->group));
    }
    EACH_FORM(form, s, typed, is_group(s, typed) ? ANY_BITS : rows, ANY_BITS) {
        if (form.is_circular && !is_group(s, typed)) continue;
        int sum = form.layouts & g->alterations ? MAX_WEIGHT : 0;
        for (int i = 0; i < arity(form.parts) && sum < MAX_WEIGHT; i++)
            sum += heaviest(s, form.parts[i], form.layouts & g->rows,
                            depth + (typed < g->symbols || slot));
        most = max(most, sum);
    }
    most = min(most, MAX_WEIGHT);
    if (typed >= g->symbols)
        remember(s->work, &s->typed_weights, key_of(typed, rows),
                 memcpy(NEW(s->work, int, 1), &most, sizeof most));
    return most;
}

int heaviest_same(Search *s, Symbol typed) {
    int sum = 0;
    for (int i = 0; i < s->q->part_count; i++) sum += s->q->slots[s->q->order[i]].heaviest;
    return typed < 0 ? min(sum, MAX_WEIGHT) : heaviest(s, typed, 0, 0);
}

/* The most that the parts weigh together, if none is more than `over` above the typed one. A part
 * that was named counts from nothing, since most of its meanings are rare. */
static int weight_within(const Search *s, int over) {
    int sum = 0;
    for (int i = 0; i < s->q->part_count; i++) {
        const Slot *slot = s->q->slots + s->q->order[i];
        sum += min((slot->symbol < 0 ? 0 : slot->weight) + over, slot->heaviest);
    }
    return min(sum, MAX_WEIGHT);
}

/* A heavy symbol needs a part that is heavier than the typed one, and those have few holders. */
Bits light_enough(Search *s) {
    const Grammar *g = s->g;
    Bits bits = copy_of_unindexed(s->work, g);
    size_t light_words = ((size_t)g->first_of_weight[weight_within(s, 0) + 1] + 63) / 64;
    memset(bits, 0xFF, light_words * sizeof *bits);
    for (const Marked *m = s->marked.items; m < s->marked.items + s->marked.count; m++) {
        const Slot *slot = s->q->slots + m->mark->slot;
        int over = weight_or_more(g, m->symbol) - (slot->symbol < 0 ? 0 : slot->weight);
        if (m->mark->kind == EXACT_MARK && over > 0)
            add_holders_below(s, bits, m->symbol, g->first_of_weight[weight_within(s, over) + 1]);
    }
    return bits;
}
