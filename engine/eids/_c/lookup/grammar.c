/* The tables that follow from the rules alone: circles and weights. */
#include "walk.h"

#include <string.h>

#define USUAL_WEIGHT 3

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
