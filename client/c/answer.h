/* Taking a daemon's answer: its output, its asks, and how far a batch has come. */
#ifndef IDSC_ANSWER_H
#define IDSC_ANSWER_H

#include "wire.h"

/* Beside an exit status. */
#define LOST (-1)          /* the request may safely go to another daemon */
#define OTHER_INSTALL (-2) /* this daemon is not ours */

typedef struct {
    uint64_t out, err; /* bytes written in all */
    Buffer mark;       /* the daemon's note of where a batch stands; empty if there is none */
    bool is_committed; /* to this daemon, but for the mark */
} Progress;

int take_answer(int daemon, Progress *progress);

#endif
