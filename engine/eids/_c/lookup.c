/* grammar.c and align.c, for Python. The tables are trusted: _lookup/grammar.py makes them. */
#include "native.h"

#include "align.h"

enum { FIRST, DESCRIPTIONS, FACTS, LEAST, MOST, HOLDER_BOUNDS, HOLDERS, TABLES };

static Grammar grammar_of(const Py_buffer *b) {
    return (Grammar){(size_t)b[FACTS].len / sizeof(Facts), b[FIRST].buf, b[DESCRIPTIONS].buf,
                     b[FACTS].buf, b[LEAST].buf, b[MOST].buf, b[HOLDER_BOUNDS].buf, b[HOLDERS].buf};
}

static PyObject *settle_grammar(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer b[TABLES] = {0};
    if (!PyArg_ParseTuple(args, "y*y*w*w*w*w*", b, b + 1, b + 2, b + 3, b + 4, b + 5)) return NULL;
    Grammar grammar = grammar_of(b);
    int32_t *bounds = b[HOLDER_BOUNDS].buf;
    PyThreadState *state = PyEval_SaveThread();
    bool done = settle(&grammar) && list_holders(&grammar, bounds, NULL);
    PyEval_RestoreThread(state);
    PyObject *holders =
        done ? bytes_of(NULL, (size_t)bounds[grammar.symbols] * sizeof *bounds) : NULL;
    state = PyEval_SaveThread();
    done = holders && list_holders(&grammar, bounds, contents(holders));
    PyEval_RestoreThread(state);
    release_all(b, HOLDERS);
    if (done) return holders;
    Py_XDECREF(holders);
    return PyErr_NoMemory();
}

static PyObject *align_parts(PyObject *Py_UNUSED(module), PyObject *args) {
    enum { SLOTS = TABLES, OPTIONS, COSTS, SHAPE, ALLOWED, BUFFERS };
    Py_buffer b[BUFFERS];
    Question q = {0};
    Py_ssize_t wanted;
    int is_long;
    if (!PyArg_ParseTuple(args, "y*y*y*y*y*y*y*y*y*y*z*z*iiinp", b, b + 1, b + 2, b + 3, b + 4,
                          b + 5, b + 6, b + SLOTS, b + OPTIONS, b + COSTS, b + SHAPE, b + ALLOWED,
                          &q.wildcards, &q.layout, &q.regions, &wanted, &is_long))
        return NULL;
    Grammar grammar = grammar_of(b);
    q.slots = b[SLOTS].buf, q.options = b[OPTIONS].buf, q.allowed = b[ALLOWED].buf;
    q.slot_count = (int)((size_t)b[SLOTS].len / sizeof(Slot));
    q.shape = b[SHAPE].buf;
    for (size_t i = 0; q.shape && i < (size_t)b[SHAPE].len / sizeof *q.shape; i++)
        q.has_removal |= q.shape[i].kind == REMOVAL;
    q.wanted = (size_t)wanted;
    PyObject *result = NULL;
    if (q.slot_count > MAX_SLOTS || b[COSTS].len != sizeof q.costs) {
        PyErr_SetString(PyExc_ValueError, "too many slots, or the wrong number of costs");
    } else {
        Rows rows = {0};
        memcpy(&q.costs, b[COSTS].buf, sizeof q.costs);
        PyThreadState *state = is_long ? PyEval_SaveThread() : NULL;
        bool done = align(&grammar, &q, &rows);
        if (state) PyEval_RestoreThread(state);
        size_t width = (ROW_HEADER + (size_t)q.slot_count) * sizeof *rows.cells;
        result = done ? bytes_of(rows.cells, rows.count * width) : PyErr_NoMemory();
        free(rows.cells);
    }
    release_all(b, BUFFERS);
    return result;
}

PyMethodDef lookup_functions[] = {
    {"settle_grammar", settle_grammar, METH_VARARGS, NULL},
    {"align", align_parts, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
