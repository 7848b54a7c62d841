/* The tables that follow from the rules alone: circles, weights and holders. */
#include "grammar.h"

#include <string.h>

#define MAX_HELD 512
#define MAX_KNOWN 96
#define USUAL_WEIGHT 3
#define LIST_TO_BITS 64 /* a list of more than this share of all symbols is kept as bits */

/* A walk over all that one symbol holds. */
typedef struct {
    const Grammar *g;
    int32_t *seen_in, walk;
    const Symbol **known; /* how many each symbol holds and then those, if they are few */
    Symbol held[MAX_HELD];
} Walk;

/* How many it found, or 0 if they are too many. */
static int walk_from(Work *work, Walk *w, Symbol top) {
    const Grammar *g = w->g;
    int count = 1;
    w->seen_in[w->held[0] = top] = ++w->walk;
    for (int next = 0; next < count; next++)
        EACH_RULE(rule, g, w->held[next]) {
            spend(work, 1);
            for (int i = 0; i < parts_present(g, rule); i++) {
                Symbol part = g->parts[rule][i];
                if (w->seen_in[part] == w->walk) continue;
                if (count == MAX_HELD) return 0;
                w->seen_in[w->held[count++] = part] = w->walk;
            }
        }
    return count;
}

/* The same, from what its parts are known to hold. The lighter symbols come first, so most are. */
static int held_by(Work *work, Walk *w, Symbol top) {
    const Grammar *g = w->g;
    int32_t walk = ++w->walk, *seen_in = w->seen_in;
    int count = 1;
    seen_in[w->held[0] = top] = walk;
    EACH_RULE(rule, g, top)
        for (int i = 0; i < parts_present(g, rule); i++) {
            const Symbol *held = w->known[g->parts[rule][i]];
            if (!held || count + MAX_KNOWN >= MAX_HELD) return walk_from(work, w, top);
            for (const Symbol *last = held + *held; held++ < last; seen_in[*held] = walk)
                w->held[count] = *held, count += seen_in[*held] != walk;
        }
    return count;
}

/* 𫝀 is 五 less a stroke, and 五 is 𫝀 and a stroke. Of the two, the removal is what gives way. */
static void find_circular_removals(Work *work, Grammar *g) {
    Walk w = {.g = g, .seen_in = ZEROED(work, int32_t, g->symbols)};
    for (Symbol symbol = 0; symbol < g->symbols; symbol++)
        EACH_RULE(rule, g, symbol)
            if (g->kind[rule] == ALTERED) {
                walk_from(work, &w, g->parts[rule][0]);
                g->is_circular[rule] = w.seen_in[symbol] == w.walk;
            }
}

/* Its parts have been weighed. */
static void weigh_symbol(Grammar *g, Symbol symbol) {
    int firm = g->weight[symbol] ? g->weight[symbol] : INT32_MAX, guess = 0, fewest_odd = INT32_MAX;
    EACH_RULE(rule, g, symbol) {
        if (g->is_circular[rule]) continue;
        int sum = 0;
        Strokes strokes = {0};
        bool is_vague = g->kind[rule] == ALTERED;
        for (int i = 0; i < parts_present(g, rule); i++) {
            Symbol part = g->parts[rule][i];
            sum += g->weight[part], is_vague |= g->is_vague[part];
            add_strokes(strokes, g->strokes[part]);
        }
        if (!is_vague) firm = min(firm, sum);
        if (!guess) guess = sum;
        if (strokes[STROKE_KINDS - 1] < fewest_odd) {
            fewest_odd = strokes[STROKE_KINDS - 1];
            memcpy(g->strokes[symbol], strokes, sizeof strokes);
        }
    }
    g->is_vague[symbol] = firm == INT32_MAX;
    int weight = !g->is_vague[symbol] ? firm : guess ? guess : USUAL_WEIGHT;
    g->weight[symbol] = (uint8_t)min(weight, MAX_WEIGHT);
    if (!memcmp(g->strokes[symbol], (Strokes){0}, sizeof(Strokes)))
        add_strokes(g->strokes[symbol], (Strokes){[STROKE_KINDS - 1] = g->weight[symbol]});
}

void weigh(Work *work, Grammar *g) {
    enum { UNSEEN, OPEN, WEIGHED };
    uint8_t *state = ZEROED(work, uint8_t, g->symbols);
    struct {
        Symbol symbol;
        int32_t rule;
    } *path = take(work, (size_t)g->symbols * sizeof *path);
    find_circular_removals(work, g);
    for (Symbol top = 0; top < g->symbols; top++) {
        size_t depth = 0;
        for (Symbol next = state[top] ? -1 : top; next >= 0 || depth;) {
            spend(work, 2);
            if (next >= 0) {
                path[depth].symbol = next, path[depth++].rule = g->first_rule[next];
                state[next] = OPEN, next = -1;
            }
            Symbol symbol = path[depth - 1].symbol;
            int32_t rule = path[depth - 1].rule;
            if (rule == g->first_rule[symbol + 1]) {
                weigh_symbol(g, symbol);
                state[symbol] = WEIGHED, depth--;
                continue;
            }
            for (int i = 0; i < parts_present(g, rule); i++) {
                g->is_circular[rule] |= state[g->parts[rule][i]] == OPEN;
                if (state[g->parts[rule][i]] == UNSEEN) next = g->parts[rule][i];
            }
            if (g->is_circular[rule] || next < 0) path[depth - 1].rule++, next = -1;
        }
    }
}

/* Returns how many symbols hold each. */
static int32_t *count_holders(Work *work, Grammar *g, Walk *w) {
    int32_t *counts = ZEROED(work, int32_t, g->symbols);
    for (Symbol holder = 0; holder < g->symbols; holder++) {
        int count = held_by(work, w, holder);
        spend(work, (size_t)count);
        if (!count) set_bit(g->unindexed, holder);
        if (count && count <= MAX_KNOWN) {
            Symbol *known = NEW(work, Symbol, count + 1);
            memcpy(known + 1, w->held, (size_t)count * sizeof *known);
            *known = count, w->known[holder] = known;
        }
        while (count--) counts[w->held[count]]++;
    }
    return counts;
}

size_t list_holders(Work *work, Grammar *g) {
    Walk w = {.g = g,
              .seen_in = ZEROED(work, int32_t, g->symbols),
              .known = ZEROED(work, const Symbol *, g->symbols)};
    int32_t *next = count_holders(work, g, &w), rows = 0;
    for (Symbol symbol = 0; symbol < g->symbols; symbol++) {
        bool is_common = next[symbol] > g->symbols / LIST_TO_BITS;
        g->holder_row[symbol] = is_common ? rows++ : -1;
        g->first_holder[symbol + 1] = g->first_holder[symbol] + (is_common ? 0 : next[symbol]);
    }
    /* Each holder is written both ways, and one of them to a spare place. That needs no branch. */
    int32_t spare = g->first_holder[g->symbols];
    for (Symbol symbol = 0; symbol < g->symbols; symbol++)
        next[symbol] = g->holder_row[symbol] < 0 ? g->first_holder[symbol] : spare;
    g->holders = NEW(work, Symbol, spare + 1);
    g->holder_bits = ZEROED(work, uint64_t, ((size_t)rows + 1) * g->words) + g->words;
    for (Symbol holder = 0; holder < g->symbols; holder++) {
        const Symbol *known = w.known[holder], *held = known ? known + 1 : w.held;
        int count = known ? *known : walk_from(work, &w, holder);
        spend(work, (size_t)count);
        for (const Symbol *end = held + count; held < end; held++) {
            ptrdiff_t row = g->holder_row[*held];
            g->holders[next[*held]] = holder, next[*held] += row < 0;
            set_bit(g->holder_bits + row * (ptrdiff_t)g->words, holder);
        }
    }
    return (size_t)rows;
}
