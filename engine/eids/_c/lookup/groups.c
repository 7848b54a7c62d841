/* Which groups have the shape of a named symbol, as ⿰木木 has that of 林.
 *
 * Each undivided part, and each layout but a row, counts as some number. A symbol has a sum of
 * those for each way to take it apart, so two of one shape share a sum, and only such pairs are
 * compared. The few that have too many sums are compared with their candidates, as in a lookup.
 */
#include <string.h>

#include "search.h"

#define MOST_REMEMBERED 1000 /* little is asked twice, and large maps are slow */
#define MOST_SUMS 160
#define DEEPEST_SUM 100

typedef struct {
    uint32_t count, items[];
} Sums;

static const Sums TOO_MANY, ZERO = {1, {0}};

typedef struct {
    Search s;
    const Sums **sums;
    Bits groups, named; /* that may be linked */
    Bits due;           /* those whose candidates may have changed */
    LIST(Link) links;
} Linker;

static uint32_t number_for(uint32_t thing) {
    uint64_t mixed = thing * 0x9E3779B97F4A7C15u;
    return (uint32_t)((mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15u >> 32);
}

static const Sums *sums_of(Linker *l, Symbol symbol, int depth) {
    const Grammar *g = l->s.g;
    if (l->sums[symbol]) return l->sums[symbol];
    if (depth == DEEPEST_SUM) return &TOO_MANY;
    uint32_t found[MOST_SUMS], count = 0;
    l->sums[symbol] = &TOO_MANY; /* for any that go round in a circle */
    EACH_FORM(form, &l->s, symbol, ANY_BITS, ANY_BITS) {
        const Sums *parts[3] = {&ZERO, &ZERO, &ZERO};
        uint32_t own = form.layouts & g->rows ? 0 : number_for(~form.layouts);
        for (int i = 0; i < arity(form.parts) && !(form.layouts & g->alterations); i++)
            if ((parts[i] = sums_of(l, form.parts[i], depth + 1)) == &TOO_MANY) return &TOO_MANY;
        for (uint32_t a = 0; a < parts[0]->count; a++)
            for (uint32_t b = 0; b < parts[1]->count; b++)
                for (uint32_t c = 0, at; c < parts[2]->count; c++) {
                    if (count == MOST_SUMS) return &TOO_MANY;
                    found[count] =
                        own + parts[0]->items[a] + parts[1]->items[b] + parts[2]->items[c];
                    for (at = 0; found[at] != found[count];) at++;
                    count += at == count;
                }
        spend(l->s.work, 2 + count);
    }
    if (!count) found[count++] = number_for((uint32_t)g->twin[symbol]);
    Sums *sums = take(l->s.work, sizeof *sums + count * sizeof *found);
    sums->count = count;
    memcpy(sums->items, found, count * sizeof *found);
    return l->sums[symbol] = sums;
}

static void forget(Map *map) {
    if (map->count) memset(map->buckets, 0, map->room * sizeof *map->buckets);
    map->count = 0;
}

static void link_if_alike(Linker *l, Grammar *g, Symbol group, Symbol named) {
    Search *s = &l->s;
    EACH_GROUP_LIKE(link, g, named)
        if (link->group == group) return;
    if (s->same.count + s->places.count > MOST_REMEMBERED)
        forget(&s->same), forget(&s->places), forget(&s->rows);
    if (!is_same_shape(s, group, named)) return;
    APPEND(s->work, l->links) = (Link){group, g->first_link[named]};
    g->links = l->links.items, g->first_link[named] = (int32_t)l->links.count - 1;
    add_holders_below(s, l->due, named, g->symbols);
}

static void link_by_sums(Linker *l, Grammar *g) {
    Work *work = l->s.work;
    LIST(struct Member { uint32_t sum; Symbol group; size_t earlier; }) members = {0};
    size_t chains = (size_t)g->symbols * 2;
    uint32_t *latest = ZEROED(work, uint32_t, chains); /* places count from 1 */
    EACH_BIT(group, l->groups, 0, g->symbols)
        for (uint32_t i = 0; i < l->sums[group]->count; i++) {
            uint32_t sum = l->sums[group]->items[i], *chain = latest + (sum * chains >> 32);
            APPEND(work, members) = (struct Member){sum, group, *chain};
            *chain = (uint32_t)members.count;
        }
    EACH_BIT(named, l->named, 0, g->symbols)
        for (uint32_t i = 0; i < l->sums[named]->count; i++) {
            uint32_t sum = l->sums[named]->items[i];
            for (size_t at = latest[sum * chains >> 32]; at--; at = members.items[at].earlier) {
                const struct Member *member = members.items + at;
                spend(work, 1);
                if (member->sum == sum) link_if_alike(l, g, member->group, named);
            }
        }
}

/* A link brings further candidates for whatever holds its named symbol. */
static void link_by_candidates(Linker *l, Grammar *g, const uint64_t *chosen) {
    memset(l->due, 0xFF, g->words * sizeof *l->due);
    for (size_t known = SIZE_MAX; known != l->links.count;) {
        known = l->links.count;
        EACH_BIT(symbol, chosen, 0, g->symbols) {
            if (!has_bit(l->due, symbol)) continue;
            clear_bit(l->due, symbol);
            bool is_named = g->is_named[symbol];
            int heaviest = is_named ? MAX_WEIGHT : heaviest_same(&l->s, symbol);
            Symbol end = g->first_of_weight[heaviest + 1];
            Bits bits = candidates(&l->s, symbol, end);
            intersect_into(bits, bits, is_named ? l->groups : l->named, ((size_t)end + 63) / 64);
            EACH_BIT(other, bits, 0, end)
                link_if_alike(l, g, is_named ? other : symbol, is_named ? symbol : other);
            APPEND(l->s.work, l->s.spare_bits) = bits;
        }
    }
}

static bool is_in_a_target(const Grammar *g, Symbol group) {
    for (int32_t at = g->first_holder[group]; at < g->first_holder[group + 1]; at++)
        if (has_bit(g->targets, g->holders[at])) return true;
    return g->holder_row[group] >= 0 || g->has_unindexed;
}

size_t link_groups(Work *work, Grammar *g) {
    Question q = {.regions = ANY_BITS};
    Linker l = {.s = {.work = work, .g = g, .q = &q, .unknown_slot = -1},
                .sums = ZEROED(work, const Sums *, g->symbols),
                .groups = no_bits(work, g->words),
                .named = no_bits(work, g->words),
                .due = no_bits(work, g->words)};
    Bits unsummed = no_bits(work, g->words);
    long long spared = 0; /* how many fewer the unsummed are than the groups */
    for (Symbol symbol = UNKNOWN_PART + 1; symbol < g->symbols; symbol++) {
        if (g->is_named[symbol] ? g->twin[symbol] != symbol : !is_in_a_target(g, symbol)) continue;
        set_bit(g->is_named[symbol] ? l.named : l.groups, symbol);
        spared += !g->is_named[symbol];
        if (sums_of(&l, symbol, 0) == &TOO_MANY) set_bit(unsummed, symbol), spared--;
    }
    link_by_sums(&l, g);
    link_by_candidates(&l, g, spared > 0 ? unsummed : l.groups);
#ifndef NDEBUG
    size_t found = l.links.count;
    link_by_candidates(&l, g, l.groups);
    assert(l.links.count == found);
#endif
    return l.links.count;
}
