/* Which groups have the shape of a named symbol, as ⿰木木 has that of 林. */
#include <string.h>

#include "search.h"

#define DEEPEST_SUM 100
#define MOST_REMEMBERED 1000 /* little is asked twice, and large maps are slow */

static void forget(Map *map) {
    if (map->count) memset(map->buckets, 0, map->room * sizeof *map->buckets);
    map->count = 0;
}

static bool is_linked(const Grammar *g, Symbol named, Symbol group) {
    EACH_GROUP_LIKE(link, g, named)
        if (link->group == group) return true;
    return false;
}

static bool is_in_a_target(const Grammar *g, Symbol group) {
    for (int32_t at = g->first_holder[group]; at < g->first_holder[group + 1]; at++)
        if (has_bit(g->targets, g->holders[at])) return true;
    return g->holder_row[group] >= 0 || has_bit(g->unindexed, group);
}

/* Few candidates have a group's shape, and a checksum turns most of the others away. Each undivided
 * part and each layout but a row counts as some number, so equal shapes have equal sums. A symbol
 * has a sum for each way to take it apart: here they are bits, by their remainders. */
typedef struct {
    uint64_t by_64, by_61;
} Sums;

static const Sums ANY_SUM = {~(uint64_t)0, ~(uint64_t)0 >> 3};

static Sums sum_for(uint32_t thing) {
    uint64_t number = thing * 0x9E3779B97F4A7C15u >> 32;
    return (Sums){(uint64_t)1 << number % 64, (uint64_t)1 << number % 61};
}

static uint64_t added(uint64_t a, uint64_t b, int divisor) {
    uint64_t sums = 0;
    for (; b; b &= b - 1) {
        int by = __builtin_ctzll(b);
        sums |= a << by | a >> 1 >> (divisor - 1 - by);
    }
    return sums & ~(uint64_t)0 >> (64 - divisor);
}

static Sums sums_of(Search *s, Sums *known, Symbol symbol, int depth) {
    if (known[symbol].by_64) return known[symbol];
    if (depth == DEEPEST_SUM) return ANY_SUM;
    Sums all = {0};
    known[symbol] = ANY_SUM; /* for any that go round in a circle */
    EACH_FORM(form, s, symbol, ANY_BITS, ANY_BITS) {
        Sums sum = sum_for(form.layouts & s->g->rows ? 0 : -form.layouts);
        for (int i = 0; i < arity(form.parts) && !(form.layouts & s->g->alterations); i++) {
            Sums part = sums_of(s, known, form.parts[i], depth + 1);
            sum = (Sums){added(part.by_64, sum.by_64, 64), added(part.by_61, sum.by_61, 61)};
        }
        spend(s->work, 2);
        all.by_64 |= sum.by_64, all.by_61 |= sum.by_61;
    }
    return known[symbol] = all.by_64 ? all : sum_for((uint32_t)s->g->twin[symbol]);
}

size_t link_groups(Work *work, Grammar *g) {
    Question q = {.regions = ANY_BITS};
    Search s = {.work = work, .g = g, .q = &q, .unknown_slot = -1};
    LIST(Link) links = {0};
    Sums *sums = ZEROED(work, Sums, g->symbols);
    for (Symbol symbol = 0; symbol < g->symbols; symbol++) sums_of(&s, sums, symbol, 0);
    /* A link brings further candidates for the groups that hold its named symbol. */
    Bits due = memset(NEW(work, uint64_t, g->words), 0xFF, g->words * sizeof *due);
    for (size_t known = SIZE_MAX; known != links.count;) {
        known = links.count;
        EACH_BIT(group, due, UNKNOWN_PART + 1, g->symbols) {
            clear_bit(due, group);
            if (g->is_named[group] || !(g->has_unindexed || is_in_a_target(g, group))) continue;
            Symbol end = g->first_of_weight[heaviest_same(&s, group) + 1];
            Bits bits = candidates(&s, group, end);
            EACH_BIT(named, bits, 0, end) {
                if (!(sums[named].by_64 & sums[group].by_64) ||
                    !(sums[named].by_61 & sums[group].by_61)) {
                    assert(!is_same_shape(&s, group, named));
                    continue;
                }
                if (!g->is_named[named] || g->twin[named] != named || is_linked(g, named, group) ||
                    !is_same_shape(&s, group, named))
                    continue;
                APPEND(work, links) = (Link){group, g->first_link[named]};
                g->links = links.items, g->first_link[named] = (int32_t)links.count - 1;
                add_holders_below(&s, due, named, g->symbols);
            }
            APPEND(work, s.spare_bits) = bits;
            if (s.same.count + s.places.count > MOST_REMEMBERED)
                forget(&s.same), forget(&s.places), forget(&s.rows);
        }
    }
    return links.count;
}
