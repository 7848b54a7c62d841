/* Opening and building a grammar. The tables are trusted: _lookup/grammar.py makes them. */
#include "binding.h"

#define GRAMMAR "eids.grammar"
#define AS_ONE(Type, name) +1

typedef struct {
    Grammar grammar;
    Py_buffer buffers[0 LOOKUP_TABLES(AS_ONE)];
} Held;

bool passes_check(Work *work) {
    Call *call = (Call *)work;
    take_lock(call);
    PyObject *result = PyErr_CheckSignals() ? NULL : PyObject_CallNoArgs(call->check);
    Py_XDECREF(result);
    if (result) call->state = PyEval_SaveThread();
    return result;
}

void take_lock(Call *call) {
    if (call->state) PyEval_RestoreThread(call->state);
    call->state = NULL;
}

PyObject *type_of(Fault fault) {
    return fault == TOO_LARGE  ? PyExc_OverflowError
           : fault == TOO_DEEP ? PyExc_RecursionError
           : fault == TOO_LONG ? PyExc_TimeoutError
                               : PyExc_MemoryError;
}

Grammar *grammar_in(PyObject *capsule) {
    Held *held = PyCapsule_GetPointer(capsule, GRAMMAR);
    return held ? &held->grammar : NULL;
}

static void release_held(Held *held) {
    release_all(held->buffers, sizeof held->buffers / sizeof *held->buffers);
    PyMem_Free(held);
}

static void close_grammar(PyObject *capsule) {
    release_held(PyCapsule_GetPointer(capsule, GRAMMAR));
}

static PyObject *open_grammar(PyObject *Py_UNUSED(module), PyObject *args, PyObject *keywords) {
    static char *names[] = {"tables", "symbols", "rows", "alterations", NULL};
    PyObject *tables, *table, *capsule = NULL;
    Held *held = PyMem_Calloc(1, sizeof *held);
    if (!held) return PyErr_NoMemory();
    Grammar *g = &held->grammar;
    Py_buffer *buffer = held->buffers;
    bool is_sound = PyArg_ParseTupleAndKeywords(args, keywords, "O!$iII", names, &PyDict_Type,
                                                &tables, &g->symbols, &g->rows, &g->alterations);
#define AS_BUFFER(Type, name)                                        \
    if (is_sound && (table = PyDict_GetItemString(tables, #name))) { \
        is_sound = !PyObject_GetBuffer(table, buffer, PyBUF_SIMPLE); \
        g->name = buffer++->buf;                                     \
    }
    LOOKUP_TABLES(AS_BUFFER)
    g->words = ((size_t)g->symbols + 63) / 64;
    g->has_unindexed = g->unindexed && next_bit(g->unindexed, 0, g->symbols) < g->symbols;
    if (is_sound) capsule = PyCapsule_New(held, GRAMMAR, close_grammar);
    if (!capsule) release_held(held);
    return capsule;
}

static PyObject *build(Call *call, Grammar *g, const char *step) {
    if (!strcmp(step, "list_holders")) {
        size_t words = list_holders(&call->work, g) * g->words;
        take_lock(call);
        return Py_BuildValue(
            "NN", bytes_of(g->holders, (size_t)g->first_holder[g->symbols] * sizeof(Symbol)),
            bytes_of(g->holder_bits, words * sizeof(uint64_t)));
    }
    size_t links = 0;
    if (!strcmp(step, "weigh")) weigh(&call->work, g);
    else links = link_groups(&call->work, g);
    take_lock(call);
    return bytes_of(links ? g->links : NULL, links * sizeof(Link));
}

static PyObject *build_grammar(PyObject *Py_UNUSED(module), PyObject *args) {
    Call call = {.work = {.may_go_on = passes_check, .steps_allowed = LLONG_MAX}};
    PyObject *capsule, *volatile result = NULL;
    char *step;
    if (!PyArg_ParseTuple(args, "OsOn", &capsule, &step, &call.check, &call.work.bytes_allowed))
        return NULL;
    Grammar *g = grammar_in(capsule);
    if (!g) return NULL;
    if (!setjmp(call.work.escape)) result = build(&call, g, step);
    take_lock(&call);
    free_work(&call.work);
    if (call.work.fault > STOPPED) PyErr_SetNone(type_of(call.work.fault));
    return result;
}

static PyObject *pack_costs(PyObject *Py_UNUSED(module), PyObject *args, PyObject *keywords) {
#define AS_NAME(name) #name,
#define AS_FORMAT(name) "i"
#define AS_ADDRESS(name) , &costs.name
    static char *names[] = {LOOKUP_COSTS(AS_NAME) NULL};
    Costs costs;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "$" LOOKUP_COSTS(AS_FORMAT),
                                     names LOOKUP_COSTS(AS_ADDRESS)))
        return NULL;
    return bytes_of(&costs, sizeof costs);
}

static PyObject *lookup_constants(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
#define AS_PAIR_FORMAT(name, value) "si"
#define AS_PAIR(name, value) , #name, value
    return Py_BuildValue("{si" LOOKUP_CONSTANTS(AS_PAIR_FORMAT) "}", "STROKE_KINDS",
                         STROKE_KINDS LOOKUP_CONSTANTS(AS_PAIR));
}

#define WITH_KEYWORDS(function) (PyCFunction)(void (*)(void)) function, METH_VARARGS | METH_KEYWORDS

PyMethodDef grammar_functions[] = {
    {"lookup_constants", lookup_constants, METH_NOARGS, NULL},
    {"open_grammar", WITH_KEYWORDS(open_grammar), NULL},
    {"build_grammar", build_grammar, METH_VARARGS, NULL},
    {"pack_costs", WITH_KEYWORDS(pack_costs), NULL},
    {NULL, NULL, 0, NULL},
};
