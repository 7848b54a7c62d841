/* Searches that one thread asks for and takes back in the same order, while a helper runs them.
 *
 * The helper never needs the interpreter's lock, which would be slower to hand over than most
 * searches are to run. When the asker would have to wait, it runs searches itself: many in a row,
 * since they and the interpreter drive each other out of the caches.
 */
#include "binding.h"

#include <pthread.h>

#define QUEUE "eids.queue"
#define WORTH_WAKING 6 /* so many searches */
#define LEFT_TO_HELPER 6

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t has_work, has_news;
    Job *oldest, *first_untouched, *newest;
    size_t untouched;
    bool is_closed;
} Queue;

static void free_queue(PyObject *capsule) {
    Queue *queue = PyCapsule_GetPointer(capsule, QUEUE);
    for (Job *job; (job = queue->oldest); free_job(job)) queue->oldest = job->next;
    pthread_cond_destroy(&queue->has_work), pthread_cond_destroy(&queue->has_news);
    pthread_mutex_destroy(&queue->mutex);
    free(queue);
}

static PyObject *new_queue(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    Queue *queue = malloc(sizeof *queue);
    if (!queue) return PyErr_NoMemory();
    *queue = (Queue){.mutex = PTHREAD_MUTEX_INITIALIZER,
                     .has_work = PTHREAD_COND_INITIALIZER,
                     .has_news = PTHREAD_COND_INITIALIZER};
    PyObject *capsule = PyCapsule_New(queue, QUEUE, free_queue);
    if (!capsule) free(queue);
    return capsule;
}

static Job *claim(Queue *queue) {
    Job *job = queue->first_untouched;
    if (job) queue->first_untouched = job->next, queue->untouched--;
    return job;
}

typedef struct {
    Work work;
    Queue *queue;
} Help;

/* It also wakes an asker that waits, which then makes its own check. */
static bool is_still_open(Work *work) {
    Queue *queue = ((Help *)work)->queue;
    pthread_mutex_lock(&queue->mutex);
    bool is_open = !queue->is_closed;
    pthread_mutex_unlock(&queue->mutex);
    pthread_cond_signal(&queue->has_news);
    return is_open;
}

static PyObject *help_queue(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Queue *queue = PyCapsule_GetPointer(capsule, QUEUE);
    if (!queue) return NULL;
    PyThreadState *state = PyEval_SaveThread();
    void *room = malloc(ROOM_BYTES);
    pthread_mutex_lock(&queue->mutex);
    while (!queue->is_closed) {
        Job *job = claim(queue);
        if (!job) {
            pthread_cond_wait(&queue->has_work, &queue->mutex);
            continue;
        }
        pthread_mutex_unlock(&queue->mutex);
        Help help = {.work.may_go_on = is_still_open, .queue = queue};
        run_job(job, &help.work, room);
        pthread_mutex_lock(&queue->mutex);
        job->is_done = true;
        pthread_cond_signal(&queue->has_news);
    }
    pthread_mutex_unlock(&queue->mutex);
    free(room);
    PyEval_RestoreThread(state);
    Py_RETURN_NONE;
}

static PyObject *close_queue(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Queue *queue = PyCapsule_GetPointer(capsule, QUEUE);
    if (!queue) return NULL;
    pthread_mutex_lock(&queue->mutex);
    queue->is_closed = true;
    pthread_mutex_unlock(&queue->mutex);
    pthread_cond_signal(&queue->has_work);
    Py_RETURN_NONE;
}

static PyObject *enqueue(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *request;
    if (!PyArg_ParseTuple(args, "OO", &capsule, &request)) return NULL;
    Queue *queue = PyCapsule_GetPointer(capsule, QUEUE);
    Job *job = queue ? new_job(request) : NULL;
    if (!job) return NULL;
    pthread_mutex_lock(&queue->mutex);
    *(queue->oldest ? &queue->newest->next : &queue->oldest) = job;
    queue->newest = job;
    if (!queue->untouched++) queue->first_untouched = job;
    bool wakes = queue->untouched >= WORTH_WAKING;
    pthread_mutex_unlock(&queue->mutex);
    if (wakes) pthread_cond_signal(&queue->has_work);
    Py_RETURN_NONE;
}

static bool wait_for(Queue *queue, const Job *job, PyObject *check) {
    Call call = {.check = check, .state = PyEval_SaveThread()};
    pthread_mutex_lock(&queue->mutex);
    if (!job->is_done) pthread_cond_wait(&queue->has_news, &queue->mutex);
    pthread_mutex_unlock(&queue->mutex);
    bool goes_on = passes_check(&call.work);
    take_lock(&call);
    return goes_on;
}

static PyObject *dequeue(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *check;
    if (!PyArg_ParseTuple(args, "OO", &capsule, &check)) return NULL;
    Queue *queue = PyCapsule_GetPointer(capsule, QUEUE);
    if (!queue) return NULL;
    Job *oldest = queue->oldest;
    if (!oldest || queue->is_closed) return PyErr_Format(PyExc_ValueError, "empty or closed");
    for (size_t enough = SIZE_MAX;; enough = LEFT_TO_HELPER) {
        pthread_mutex_lock(&queue->mutex);
        bool is_done = oldest->is_done && queue->untouched <= enough;
        Job *job = is_done ? NULL : claim(queue);
        bool wakes = queue->untouched;
        pthread_mutex_unlock(&queue->mutex);
        if (is_done) break;
        if (wakes) pthread_cond_signal(&queue->has_work);
        if (!(job ? run_job_here(job, check, true) : wait_for(queue, oldest, check))) {
            Py_XDECREF(close_queue(NULL, capsule)); /* a search may have been cut short */
            return NULL;
        }
        if (job) job->is_done = true;
    }
    queue->oldest = oldest->next;
    return outcome_of(oldest, check);
}

PyMethodDef queue_functions[] = {
    {"new_queue", new_queue, METH_NOARGS, NULL},
    {"help_queue", help_queue, METH_O, NULL},
    {"close_queue", close_queue, METH_O, NULL},
    {"enqueue", enqueue, METH_VARARGS, NULL},
    {"dequeue", dequeue, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
