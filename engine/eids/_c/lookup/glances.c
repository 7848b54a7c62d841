/* Quick looks at candidates, before they are taken apart. They save time and change no hit. */
#include "search.h"

#define DEEPEST_GLANCE 3
#define DEEPEST_CENSUS 100
#define LEVELS_FETCHED 3

/* At least how many typed parts it takes to make up a symbol; any number above `most` if more. */
static int fewest_parts(const Search *s, Symbol symbol, int most, int depth) {
    const Grammar *g = s->g;
    if (depth == DEEPEST_GLANCE) return 2;
    int fewest = most + 1;
    EACH_RULE(rule, g, symbol) {
        const Symbol *parts = g->parts[rule];
        spend(s->work, 2);
        int count = arity(parts), sum = count;
        unsigned to_open = 0;
        for (int i = 0; i < count; i++) {
            bool is_relevant = has_bit(s->relevant[WHOLE], parts[i]);
            bool is_marked = has_bit(s->exactly_marked, parts[i]) ||
                             (is_relevant && has_bit(s->exactly_marked, g->twin[parts[i]]));
            sum += is_marked ? 0 : is_relevant ? 1 : MAX_SLOTS;
            to_open |= (unsigned)!is_marked << i;
        }
        for (; to_open && sum < fewest; to_open &= to_open - 1)
            sum += fewest_parts(s, parts[__builtin_ctz(to_open)], fewest + 1 - sum, depth + 1) - 2;
        fewest = min(fewest, sum);
        if (fewest <= (depth ? 2 : most)) break;
    }
    return depth ? max(fewest, 2) : fewest;
}

/* The typed parts of more than one stroke. Most holders of one 口 do not hold three. */
typedef struct Census {
    int typed;
    Bits marked, holders;
    uint8_t *most; /* one more than `most_held` gave */
} Census;

static Census *new_census(Search *s) {
    const Grammar *g = s->g;
    Census *census = NEW(s->work, Census, 1);
    *census = (Census){0, no_bits(s->work, g->words), copy_of_unindexed(s->work, g),
                       ZEROED(s->work, uint8_t, g->symbols)};
    for (int i = 0; i < s->q->part_count; i++)
        census->typed += s->q->slots[s->q->order[i]].weight > 1;
    for (const Marked *m = s->marked.items; m < s->marked.items + s->marked.count; m++) {
        if (m->mark->kind != EXACT_MARK || s->q->slots[m->mark->slot].weight <= 1) continue;
        set_bit(census->marked, m->symbol);
        add_holders_below(s, census->holders, m->symbol, g->symbols);
    }
    return census;
}

/* At most how many of them a symbol holds side by side, up to the number that was typed. */
static int most_held(Search *s, Census *census, Symbol symbol, int depth) {
    if (!has_bit(census->holders, symbol)) return 0;
    if (census->most[symbol]) return census->most[symbol] - 1;
    if (depth == DEEPEST_CENSUS) return census->typed;
    int most = has_bit(census->marked, symbol);
    census->most[symbol] = (uint8_t)(census->typed + 1); /* for any that go round in a circle */
    EACH_RULE(rule, s->g, symbol) {
        int sum = 0;
        for (int i = 0; i < parts_present(s->g, rule); i++)
            sum += most_held(s, census, s->g->parts[rule][i], depth + 1);
        most = min(max(most, sum), census->typed);
        spend(s->work, 2);
    }
    census->most[symbol] = (uint8_t)(most + 1);
    return most;
}

bool may_have_cover(Search *s, CoverMode mode, Symbol target) {
    int count = s->q->part_count;
    if (mode == WITH_MORE) {
        if (!s->repeated_cells) return true;
        Census *census = s->census ? s->census : (s->census = new_census(s));
        if (census->typed > 1 && most_held(s, census, target, 0) < census->typed) return false;
        return count < MANY_PARTS || has_room_for_all(s, target);
    }
    return s->unknown_slot >= 0 || has_bit(s->exactly_marked, target) ||
           fewest_parts(s, target, count, 0) <= count;
}

void fetch_rules(const Search *s, CoverMode mode, Symbol *symbols, int count, bool is_deep) {
    const Grammar *g = s->g;
    for (int level = 0, first = 0, end; level < (is_deep ? LEVELS_FETCHED : 1); level++) {
        for (int i = first; i < count; i++) {
            int32_t rule = g->first_rule[symbols[i]];
            __builtin_prefetch(g->parts + rule);
            if (!is_deep) continue;
            __builtin_prefetch(g->regions + rule), __builtin_prefetch(g->kind + rule);
            __builtin_prefetch(g->is_circular + rule), __builtin_prefetch(g->is_named + symbols[i]);
        }
        for (end = is_deep && level + 1 < LEVELS_FETCHED ? count : 0; first < end; first++) {
            int32_t rule = g->first_rule[symbols[first]];
            if (rule == g->first_rule[symbols[first] + 1] || count + 2 > MOST_FETCHED) continue;
            for (int k = 0; k < 2; k++) {
                Symbol part = symbols[count] = max(g->parts[rule][k], 0);
                __builtin_prefetch(g->weight + part);
                count += has_bit(s->relevant[mode], part);
            }
        }
    }
}
