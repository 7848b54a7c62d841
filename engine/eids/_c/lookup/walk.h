#ifndef LOOKUP_WALK_H
#define LOOKUP_WALK_H

#include "grammar.h"

#define MAX_HELD 512

/* A walk over all that one symbol holds. */
typedef struct {
    const Grammar *g;
    int32_t *seen_in, walk;
    Symbol held[MAX_HELD];
} Walk;

/* How many it found, or 0 if they are too many. */
static inline int walk_from(Work *work, Walk *w, Symbol top) {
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

#endif
