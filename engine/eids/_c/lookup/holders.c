/* The holders of each symbol. They follow from what each holds: itself, and what its parts do. */
#include "walk.h"

#define LIST_TO_BITS 64 /* a list of more than about this share of all symbols is kept as bits */
#define SAMPLED 64      /* one in so many symbols tells which those are */
#define ROW_WORDS 4
#define MOST_KEPT 96

typedef struct {
    uint64_t rows[ROW_WORDS];
    int count;
    Symbol listed[];
} Contents;

static int choose_rows(Work *work, Grammar *g, Walk *w) {
    int32_t *counts = ZEROED(work, int32_t, g->symbols), rows = 0;
    for (Symbol holder = 0; holder < g->symbols; holder += SAMPLED)
        for (int count = walk_from(work, w, holder); count--;) counts[w->held[count]]++;
    for (Symbol symbol = 0; symbol < g->symbols; symbol++) {
        bool is_common = counts[symbol] * SAMPLED > g->symbols / LIST_TO_BITS;
        g->holder_row[symbol] = is_common && rows < ROW_WORDS * 64 ? rows++ : -1;
    }
    return rows;
}

static void add_held(const Grammar *g, Contents *all, Symbol symbol) {
    if (g->holder_row[symbol] < 0) all->listed[all->count++] = symbol;
    else set_bit(all->rows, g->holder_row[symbol]);
}

/* False if they may be too many, or those of a part are not known. Lighter symbols come first, so
 * that is rare. */
static bool add_parts(Walk *w, const Contents **known, Contents *all, Symbol top) {
    const Grammar *g = w->g;
    int32_t walk = ++w->walk, *seen_in = w->seen_in, count = all->count;
    seen_in[top] = walk;
    EACH_RULE(rule, g, top)
        for (int i = 0; i < parts_present(g, rule); i++) {
            const Contents *part = known[g->parts[rule][i]];
            if (!part || count + part->count + ROW_WORDS * 64 > MAX_HELD) return false;
            for (int word = 0; word < ROW_WORDS; word++) all->rows[word] |= part->rows[word];
            for (const Symbol *held = part->listed; held < part->listed + part->count; held++)
                all->listed[count] = *held, count += seen_in[*held] != walk, seen_in[*held] = walk;
        }
    all->count = count;
    return true;
}

static void find_contents(Work *work, Walk *w, const Contents **known, Contents *all, Symbol top) {
    *all = (Contents){0};
    add_held(w->g, all, top);
    if (!add_parts(w, known, all, top)) {
        *all = (Contents){0};
        int count = walk_from(work, w, top);
        if (!count) set_bit(w->g->unindexed, top);
        while (count--) add_held(w->g, all, w->held[count]);
    }
    spend(work, 4 + (size_t)all->count);
}

size_t list_holders(Work *work, Grammar *g) {
    Walk w = {.g = g, .seen_in = ZEROED(work, int32_t, g->symbols)};
    const Contents **known = ZEROED(work, const Contents *, g->symbols);
    Contents *all = take(work, sizeof *all + MAX_HELD * sizeof(Symbol));
    size_t rows = (size_t)choose_rows(work, g, &w);
    int32_t *next = ZEROED(work, int32_t, g->symbols);
    g->holder_bits = no_bits(work, rows * g->words);
    for (Symbol holder = 0; holder < g->symbols; holder++) {
        find_contents(work, &w, known, all, holder);
        size_t size = sizeof *all + (size_t)all->count * sizeof(Symbol);
        if (all->count <= MOST_KEPT && !has_bit(g->unindexed, holder))
            known[holder] = memcpy(take(work, size), all, size);
        for (int i = 0; i < all->count; i++) next[all->listed[i]]++;
        for (size_t word = 0; word < ROW_WORDS; word++)
            for (uint64_t bits = all->rows[word]; bits; bits &= bits - 1) {
                size_t row = word * 64 + (size_t)__builtin_ctzll(bits);
                set_bit(g->holder_bits + row * g->words, holder);
            }
    }
    for (Symbol symbol = 0; symbol < g->symbols; symbol++) {
        g->first_holder[symbol + 1] = g->first_holder[symbol] + next[symbol];
        next[symbol] = g->first_holder[symbol];
    }
    g->holders = NEW(work, Symbol, g->first_holder[g->symbols]);
    for (Symbol holder = 0; holder < g->symbols; holder++) {
        if (!known[holder]) find_contents(work, &w, known, all, holder);
        const Contents *own = known[holder] ? known[holder] : all;
        spend(work, 1);
        for (int i = 0; i < own->count; i++) g->holders[next[own->listed[i]]++] = holder;
    }
    return rows;
}
