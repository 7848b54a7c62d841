/* The lookup, for Python: binding.c has the grammar, jobs.c one search, and queue.c many. */
#ifndef LOOKUP_BINDING_H
#define LOOKUP_BINDING_H

#include "../native.h"

#include "search.h"

/* Work on a thread of Python's. Unless it lets go sooner, it holds the interpreter's lock until its
 * first check, so that short work never waits to get that back. */
typedef struct {
    Work work;
    PyObject *check;
    PyThreadState *state; /* while it does not hold the lock */
} Call;

/* Its `may_go_on`. If that is false, the lock is held and an exception is set. */
bool passes_check(Work *work);
void take_lock(Call *call);
/* The exception for any fault but STOPPED. */
PyObject *type_of(Fault fault);
Grammar *grammar_in(PyObject *capsule);

/* A search, which can run on any thread and without the lock. */
typedef struct Job {
    struct Job *next; /* in a queue */
    bool is_done;
    PyObject *request; /* which owns what the question points into */
    const Grammar *grammar;
    Question question;
    int doubt;
    long long steps; /* that are still allowed */
    size_t bytes_allowed;
    Fault fault;
    size_t hit_count;
    int32_t *hits; /* a row for each */
} Job;

Job *new_job(PyObject *request);
void run_job(Job *job, Work *work, void *room);
/* The same on the calling thread, which holds the lock. False if `check` raised. */
bool run_job_here(Job *job, PyObject *check, bool lets_go);
/* Frees the job. */
PyObject *outcome_of(Job *job, PyObject *check);
void free_job(Job *job);

/* Most searches need no more, so they touch no fresh pages and find their memory in the cache. */
#define ROOM_BYTES (512 << 10)

#endif
