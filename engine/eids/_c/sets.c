/* Whole steps of set algebra on sorted node numbers. The arrays come from a forest, and are
 * trusted. */
#include "native.h"

#define FEW 48

typedef struct {
    const int32_t *items;
    size_t count;
} Ids;

/* Takes the buffers of the first `count` arguments; None gives an empty one with no items. */
static bool take_ids(PyObject *const *args, size_t count, Py_buffer *buffers, Ids *ids) {
    for (size_t i = 0; i < count; i++) {
        buffers[i] = (Py_buffer){0};
        if (args[i] != Py_None && PyObject_GetBuffer(args[i], buffers + i, PyBUF_SIMPLE)) {
            release_all(buffers, i);
            return false;
        }
        ids[i] = (Ids){buffers[i].buf, (size_t)buffers[i].len / sizeof(int32_t)};
    }
    return true;
}

static bool take_numbers(PyObject *const *args, Py_ssize_t given, size_t skipped, size_t count,
                         long *numbers) {
    if ((size_t)given != skipped + count)
        PyErr_SetString(PyExc_TypeError, "wrong number of arguments");
    for (size_t i = 0; i < count && !PyErr_Occurred(); i++)
        numbers[i] = PyLong_AsLong(args[skipped + i]);
    return !PyErr_Occurred();
}

static PyObject *room_for(size_t count) { return bytes_of(NULL, count * sizeof(int32_t)); }

static PyObject *cut_to(PyObject *result, size_t count) {
    _PyBytes_Resize(&result, (Py_ssize_t)(count * sizeof(int32_t)));
    return result;
}

static inline void set_bit(uint64_t *bits, int32_t node) {
    bits[node >> 6] |= (uint64_t)1 << (node & 63);
}
static inline bool has_bit(const uint64_t *bits, int32_t node) {
    return bits[node >> 6] >> (node & 63) & 1;
}

static void sort_few(int32_t *nodes, size_t count) {
    for (size_t i = 1, j; i < count; i++) {
        int32_t node = nodes[i];
        for (j = i; j && nodes[j - 1] > node; j--) nodes[j] = nodes[j - 1];
        nodes[j] = node;
    }
}

/* Sorts `count` nodes and drops the repeats. Returns how many are left, or -1 without memory. */
static Py_ssize_t make_set(int32_t *nodes, size_t count, size_t universe) {
    size_t kept = 0, words = universe / 64 + 1;
    if (count <= FEW) {
        sort_few(nodes, count);
        for (size_t i = 0; i < count; i++)
            if (!kept || nodes[i] != nodes[kept - 1]) nodes[kept++] = nodes[i];
        return (Py_ssize_t)kept;
    }
    /* A second level says which words are used, so that a sparse set costs no pass over them. */
    uint64_t *bits = calloc(words + words / 64 + 1, sizeof *bits), *used = bits + words;
    if (!bits) return -1;
    for (size_t i = 0; i < count; i++) set_bit(bits, nodes[i]), set_bit(used, nodes[i] >> 6);
    for (size_t group = 0; group <= words / 64; group++)
        for (uint64_t left = used[group]; left; left &= left - 1) {
            size_t word = group * 64 + (size_t)__builtin_ctzll(left);
            for (uint64_t rest = bits[word]; rest; rest &= rest - 1)
                nodes[kept++] = (int32_t)(word * 64 + (size_t)__builtin_ctzll(rest));
        }
    free(bits);
    return (Py_ssize_t)kept;
}

static PyObject *as_set(PyObject *result, size_t count, long universe) {
    Py_ssize_t kept = make_set(contents(result), count, (size_t)universe);
    if (kept >= 0) return cut_to(result, (size_t)kept);
    Py_DECREF(result);
    return PyErr_NoMemory();
}

static PyObject *unite(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *sets;
    long universe;
    if (!PyArg_ParseTuple(args, "O!l", &PyList_Type, &sets, &universe)) return NULL;
    PyObject *nothing = room_for(0);
    PyObject *joined = nothing ? PyObject_CallMethod(nothing, "join", "(O)", sets) : NULL;
    Py_XDECREF(nothing);
    if (!joined || !PyBytes_GET_SIZE(joined)) return joined;
    return as_set(joined, (size_t)PyBytes_GET_SIZE(joined) / sizeof(int32_t), universe);
}

static PyObject *unite_rows(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t given) {
    enum { BOUNDS, VALUES, KEYS, LABELS, ARRAYS, STRIDE = 0, SLOT, LABEL, UNIVERSE, NUMBERS };
    Py_buffer buffers[ARRAYS];
    Ids a[ARRAYS];
    long n[NUMBERS] = {0};
    if (!take_numbers(args, given, ARRAYS, NUMBERS, n) || !take_ids(args, ARRAYS, buffers, a))
        return NULL;
    size_t total = 0, count = 0, rows = 0;
    for (size_t i = 0; i < a[KEYS].count; i++) {
        const int32_t *row = a[BOUNDS].items + a[KEYS].items[i] * n[STRIDE] + n[SLOT];
        total += (size_t)(row[1] - row[0]);
    }
    PyObject *result = room_for(total);
    if (result) {
        int32_t *nodes = contents(result);
        for (size_t i = 0; i < a[KEYS].count; i++) {
            const int32_t *row = a[BOUNDS].items + a[KEYS].items[i] * n[STRIDE] + n[SLOT];
            size_t before = count;
            for (const int32_t *at = a[VALUES].items + row[0]; at < a[VALUES].items + row[1];
                 at++) {
                nodes[count] = *at;
                count += !a[LABELS].items || a[LABELS].items[*at] == n[LABEL];
            }
            rows += count > before;
        }
        result = rows > 1 ? as_set(result, count, n[UNIVERSE]) : cut_to(result, count);
    }
    release_all(buffers, ARRAYS);
    return result;
}

static bool is_member(Ids members, int32_t node) {
    const int32_t *at = members.items;
    for (size_t count = members.count; count > 1; count -= count / 2)
        at += at[count / 2] <= node ? count / 2 : 0;
    return members.count && *at == node;
}

static PyObject *sift(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t given) {
    enum { NODES, THROUGH, MEMBERS, BITS, ARRAYS, UNIVERSE = 0, IS_INSIDE, NUMBERS };
    Py_buffer buffers[ARRAYS];
    Ids a[ARRAYS];
    long n[NUMBERS] = {0};
    if (!take_numbers(args, given, ARRAYS, NUMBERS, n) || !take_ids(args, ARRAYS, buffers, a))
        return NULL;
    size_t words = (size_t)n[UNIVERSE] / 64 + 1, count = 0;
    size_t steps = (size_t)(64 - __builtin_clzll(a[MEMBERS].count | 1));
    bool marks = !buffers[BITS].buf && a[NODES].count * steps > a[MEMBERS].count + words / 4;
    uint64_t *own = marks ? calloc(words, sizeof *own) : NULL;
    const uint64_t *bits = marks ? own : buffers[BITS].buf;
    PyObject *result = marks && !own ? PyErr_NoMemory() : room_for(a[NODES].count);
    if (result) {
        int32_t *kept = contents(result);
        for (size_t i = 0; marks && i < a[MEMBERS].count; i++) set_bit(own, a[MEMBERS].items[i]);
        for (size_t i = 0; i < a[NODES].count; i++) {
            int32_t node = kept[count] = a[NODES].items[i];
            if (a[THROUGH].items) node = a[THROUGH].items[node];
            count += (bits ? has_bit(bits, node) : is_member(a[MEMBERS], node)) == n[IS_INSIDE];
        }
        result = cut_to(result, count);
    }
    free(own);
    release_all(buffers, ARRAYS);
    return result;
}

static PyObject *sift_by_label(PyObject *Py_UNUSED(module), PyObject *const *args,
                               Py_ssize_t given) {
    enum { NODES, THROUGH, LABELS, ARRAYS, LABEL = 0, IS_INSIDE, NUMBERS };
    Py_buffer buffers[ARRAYS];
    Ids a[ARRAYS];
    long n[NUMBERS] = {0};
    if (!take_numbers(args, given, ARRAYS, NUMBERS, n) || !take_ids(args, ARRAYS, buffers, a))
        return NULL;
    PyObject *result = room_for(a[NODES].count);
    if (result) {
        int32_t *kept = contents(result);
        size_t count = 0;
        for (size_t i = 0; i < a[NODES].count; i++) {
            int32_t node = kept[count] = a[NODES].items[i];
            if (a[THROUGH].items) node = a[THROUGH].items[node];
            count += (a[LABELS].items[node] == n[LABEL]) == n[IS_INSIDE];
        }
        result = cut_to(result, count);
    }
    release_all(buffers, ARRAYS);
    return result;
}

static size_t count_below(Ids ids, long limit) {
    size_t low = 0;
    if (!ids.count || ids.items[0] >= limit) return 0;
    if (ids.items[ids.count - 1] < limit) return ids.count;
    for (size_t count = ids.count; count > 1; count -= count / 2)
        low += ids.items[low + count / 2] < limit ? count / 2 : 0;
    return low + 1;
}

static PyObject *slice_of(size_t start, size_t stop) {
    PyObject *first = PyLong_FromSize_t(start), *end = PyLong_FromSize_t(stop);
    PyObject *slice = first && end ? PySlice_New(first, end, NULL) : NULL;
    Py_XDECREF(first);
    Py_XDECREF(end);
    return slice;
}

static PyObject *span(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t given) {
    Py_buffer buffer;
    Ids ids;
    long limits[2] = {0};
    if (!take_numbers(args, given, 1, 2, limits) || !take_ids(args, 1, &buffer, &ids)) return NULL;
    PyObject *slice = slice_of(count_below(ids, limits[0]), count_below(ids, limits[1]));
    PyBuffer_Release(&buffer);
    return slice;
}

static PyObject *row_of(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t given) {
    enum { KEYS, BOUNDS, ARRAYS };
    Py_buffer buffers[ARRAYS];
    Ids a[ARRAYS];
    long key = 0;
    if (!take_numbers(args, given, ARRAYS, 1, &key) || !take_ids(args, ARRAYS, buffers, a))
        return NULL;
    size_t place = count_below(a[KEYS], key);
    bool is_there = place < a[KEYS].count && a[KEYS].items[place] == key;
    PyObject *slice =
        slice_of((size_t)a[BOUNDS].items[place], (size_t)a[BOUNDS].items[place + is_there]);
    release_all(buffers, ARRAYS);
    return slice;
}

#define KEYS_AHEAD 12

/* A hash table. Its slots hold places among the members, counted from 1. */
typedef struct {
    uint32_t *slots;
    const uint64_t *members;
    uint64_t seed;
    int bits;
} Places;

static inline size_t first_slot(const Places *p, uint64_t key) {
    uint64_t mixed = (key + p->seed) * 0x9E3779B97F4A7C15u;
    return (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15u >> (64 - p->bits);
}

static inline uint32_t *slot_for(const Places *p, const uint64_t *keys, size_t i, size_t count) {
    size_t at = first_slot(p, keys[i]), last = ((size_t)1 << p->bits) - 1;
    if (i + KEYS_AHEAD < count) __builtin_prefetch(p->slots + first_slot(p, keys[i + KEYS_AHEAD]));
    while (p->slots[at] && p->members[p->slots[at] - 1] != keys[i]) at = (at + 1) & last;
    return p->slots + at;
}

static PyObject *first_places(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer b[2];
    unsigned long long seed;
    if (!PyArg_ParseTuple(args, "y*y*K", b, b + 1, &seed)) return NULL;
    size_t members = (size_t)b[0].len / 8, keys = (size_t)b[1].len / 8;
    Places p = {NULL, b[0].buf, seed, 64 - __builtin_clzll((members + 8192) * 3)};
    p.slots = calloc((size_t)1 << p.bits, sizeof *p.slots);
    PyObject *result = p.slots ? bytes_of(NULL, keys * sizeof(int32_t)) : PyErr_NoMemory();
    if (result) {
        int32_t *places = contents(result);
        PyThreadState *state = PyEval_SaveThread();
        for (size_t i = 0; i < members; i++) {
            uint32_t *slot = slot_for(&p, p.members, i, members);
            if (!*slot) *slot = (uint32_t)i + 1;
        }
        for (size_t i = 0; i < keys; i++) places[i] = (int32_t)*slot_for(&p, b[1].buf, i, keys) - 1;
        PyEval_RestoreThread(state);
    }
    free(p.slots);
    release_all(b, 2);
    return result;
}

#define FAST(function) (PyCFunction)(void (*)(void))function, METH_FASTCALL

PyMethodDef set_functions[] = {
    {"unite_rows", FAST(unite_rows), NULL},
    {"unite", unite, METH_VARARGS, NULL},
    {"sift", FAST(sift), NULL},
    {"sift_by_label", FAST(sift_by_label), NULL},
    {"first_places", first_places, METH_VARARGS, NULL},
    {"span", FAST(span), NULL},
    {"row_of", FAST(row_of), NULL},
    {NULL, NULL, 0, NULL},
};
