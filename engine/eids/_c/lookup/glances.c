/* Quick looks at candidates, before they are taken apart. They save time and change no hit. */
#include "search.h"

#define DEEPEST_GLANCE 3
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

bool may_have_cover(Search *s, CoverMode mode, Symbol target) {
    int count = s->q->part_count;
    if (mode == WITH_MORE)
        return count < MANY_PARTS || !s->repeated_cells || has_room_for_all(s, target);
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
