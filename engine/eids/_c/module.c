/* eids._native: the per-byte loops. */
#include "native.h"

#include "reader.h"

#define BYTES_BETWEEN_CHECKS (1 << 20)
/* Below this, taking the interpreter lock back can cost more than the work. */
#define BYTES_WORTH_UNLOCKING (1 << 16)
#define COLUMNS 7
#define ROWS_AHEAD 24

/* Differs by process, so that no file can be made to collide in the tables. */
static uint32_t seed;

/* Lets other threads run during work on so many bytes, until `relock`. */
static PyThreadState *unlock_for(size_t size) {
    return size > BYTES_WORTH_UNLOCKING ? PyEval_SaveThread() : NULL;
}

static void relock(PyThreadState *state) {
    if (state) PyEval_RestoreThread(state);
}

/* ---- Reading ---- */

/* Returns false with an exception set. */
static bool run(Reader *r, PyObject *check, ReadStatus *status) {
    r->seed = seed;
    r->first_invalid = ABSENT;
    for (;;) {
        PyThreadState *state = unlock_for(r->length);
        *status = reader_run(r, check ? r->at + BYTES_BETWEEN_CHECKS : r->length);
        relock(state);
        if (*status == READ_NO_MEMORY) return PyErr_NoMemory() != NULL;
        if (*status != READ_PAUSED) return true;
        PyObject *result = PyObject_CallNoArgs(check);
        if (!result) return false;
        Py_DECREF(result);
    }
}

static PyObject *string_of(const Reader *r, int32_t string) {
    if (string == ABSENT) Py_RETURN_NONE;
    if (string < FIRST_POOLED) return PyUnicode_FromOrdinal(string);
    const int64_t *bounds = r->pool_bounds.items + (string - FIRST_POOLED);
    return PyUnicode_DecodeUTF8((const char *)r->pool.items + bounds[0],
                                (Py_ssize_t)(bounds[1] - bounds[0]), NULL);
}

static PyObject *stop_of(const Reader *r, ReadStatus status) {
    OpenNode open = {.shape.head = ABSENT};
    if (r->open.count) open = r->open.items[r->open.count - 1];
    return Py_BuildValue("(innNii)", status, (Py_ssize_t)r->consumed, (Py_ssize_t)r->fault,
                         string_of(r, open.shape.label >> 2), open.shape.label & 3, open.filled);
}

/* Renumbers so that node i is the root of entry i, which also serves wherever it is a child. */
static PyObject *columns_of(const Reader *r) {
    int32_t *renumbered = malloc((r->nodes.count + 1) * sizeof *renumbered);
    if (!renumbered) return PyErr_NoMemory();
    PyThreadState *state = unlock_for(r->length);
    memset(renumbered, 0xFF, (r->nodes.count + 1) * sizeof *renumbered);
    int32_t *number = renumbered + 1; /* so that ABSENT maps to itself */
    size_t count = r->entries.count;
    for (size_t i = 0; i < count; i++) {
        int32_t twin = reader_find(r, &r->roots.items[i].shape);
        if (twin != ABSENT) number[twin] = (int32_t)i;
    }
    for (size_t i = 0; i < r->nodes.count; i++)
        if (number[i] == ABSENT) number[i] = (int32_t)count++;
    relock(state);

    PyObject *result = bytes_of(NULL, count * COLUMNS * sizeof(int32_t));
    int32_t *cells = result ? contents(result) : NULL;
    state = unlock_for(r->length);
    for (size_t i = 0; cells && i < r->entries.count + r->nodes.count; i++) {
        bool is_root = i < r->entries.count;
        size_t old = i - r->entries.count;
        if (!is_root && (size_t)number[old] < r->entries.count) continue;
        const Node *node = is_root ? r->roots.items + i : r->nodes.items + old;
        int32_t *cell = cells + (is_root ? i : (size_t)number[old]);
        cell[0] = node->shape.head;
        cell[count] = node->shape.label;
        for (size_t slot = 0; slot < 3; slot++)
            cell[(2 + slot) * count] = number[node->shape.child[slot]];
        cell[5 * count] = node->size;
        cell[6 * count] = node->height;
    }
    free(renumbered);
    relock(state);
    return result;
}

static PyObject *read_forest(PyObject *Py_UNUSED(module), PyObject *args) {
    Reader r = {0};
    ReadStatus status;
    PyObject *check, *result = NULL;
    Py_ssize_t length, max_depth, max_entry;
    if (!PyArg_ParseTuple(args, "y#innO", &r.text, &length, &r.flags, &max_depth, &max_entry,
                          &check))
        return NULL;
    r.length = (size_t)length;
    r.max_depth = (size_t)max_depth;
    r.max_entry = (size_t)max_entry;
    if (run(&r, check, &status))
        result = Py_BuildValue(
            "(NNNNNNL)", stop_of(&r, status), columns_of(&r),
            bytes_of(r.entries.items, r.entries.count * sizeof(Entry)),
            bytes_of(r.pool.items, r.pool.count),
            bytes_of(r.pool_bounds.items, r.pool_bounds.count * sizeof(int64_t)),
            bytes_of(r.string_table.slots, r.string_table.size * sizeof(uint32_t)),
            (long long)r.first_invalid);
    reader_free(&r);
    return result;
}

static PyObject *tree_of(const Reader *r, PyObject *make) {
    PyObject *trees = PyList_New((Py_ssize_t)r->nodes.count + 1), *tree = NULL;
    for (size_t i = 0; trees && i <= r->nodes.count; i++) {
        const Shape *shape = &(i < r->nodes.count ? r->nodes.items + i : r->roots.items)->shape;
        PyObject *children = PyTuple_New(shape->label & 3);
        for (int slot = 0; children && slot < (shape->label & 3); slot++)
            PyTuple_SET_ITEM(children, slot, Py_NewRef(PyList_GET_ITEM(trees, shape->child[slot])));
        tree = PyObject_CallFunction(make, "NNN", string_of(r, shape->head),
                                     string_of(r, shape->label >> 2), children);
        if (!tree) break;
        PyList_SET_ITEM(trees, (Py_ssize_t)i, tree);
    }
    Py_XINCREF(tree);
    Py_XDECREF(trees);
    return tree;
}

static PyObject *read_tree(PyObject *Py_UNUSED(module), PyObject *args) {
    Reader r = {0};
    ReadStatus status;
    PyObject *make, *result = NULL;
    Py_ssize_t length, max_depth;
    if (!PyArg_ParseTuple(args, "y#inO", &r.text, &length, &r.flags, &max_depth, &make))
        return NULL;
    r.flags |= READ_ONE_TREE;
    r.length = r.max_entry = (size_t)length;
    r.max_depth = (size_t)max_depth;
    if (run(&r, NULL, &status))
        result = Py_BuildValue("(NN)", stop_of(&r, status),
                               r.entries.count ? tree_of(&r, make) : Py_NewRef(Py_None));
    reader_free(&r);
    return result;
}

static PyObject *find_string(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer b[3]; /* the pool, its bounds, its table */
    const uint8_t *text;
    Py_ssize_t length;
    unsigned int its_seed;
    if (!PyArg_ParseTuple(args, "y*y*y*Iy#", b, b + 1, b + 2, &its_seed, &text, &length))
        return NULL;
    Table table = {b[2].buf, (size_t)b[2].len / sizeof(uint32_t)};
    uint32_t held = !table.size ? 0 : table.slots[
        string_slot(&table, b[0].buf, b[1].buf, text, (size_t)length, its_seed)];
    release_all(b, 3);
    return PyLong_FromLong(held ? FIRST_POOLED + (long)held - 1 : ABSENT);
}

static PyObject *find_all(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer data;
    const char *needle;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(args, "y*y#", &data, &needle, &length)) return NULL;
    PyObject *result = bytes_of(NULL, (size_t)data.len * sizeof(int32_t));
    if (result) {
        int32_t *places = contents(result), *next = places;
        const char *start = data.buf, *end = start + data.len;
        for (const char *at = start; at < end; at++) {
            if (!(at = memmem(at, (size_t)(end - at), needle, (size_t)length))) break;
            *next++ = (int32_t)(at - start);
        }
        _PyBytes_Resize(&result, (next - places) * (Py_ssize_t)sizeof *next);
    }
    PyBuffer_Release(&data);
    return result;
}

/* ---- Copying out ---- */

static PyObject *out_of_range(void) {
    PyErr_SetString(PyExc_IndexError, "a row or node is out of range");
    return NULL;
}

static PyObject *copy_rows(const Py_buffer *data, size_t width, const Py_buffer *bounds,
                           size_t bound_width, const Py_buffer *row_buffer) {
    const int32_t *rows = row_buffer->buf, *narrow = bounds->buf;
    const int64_t *wide = bounds->buf;
    size_t count = (size_t)row_buffer->len / sizeof *rows, total = 0;
#define BOUND(row) ((size_t)(bound_width == 8 ? wide[row] : narrow[row]) * width)
    for (size_t i = 0; i < count; i++) {
        size_t row = (size_t)rows[i];
        if (rows[i] < 0 || (row + 2) * bound_width > (size_t)bounds->len ||
            BOUND(row) > BOUND(row + 1) || BOUND(row + 1) > (size_t)data->len)
            return out_of_range();
        total += BOUND(row + 1) - BOUND(row);
    }
    PyObject *result = bytes_of(NULL, total);
    char *out = result ? contents(result) : NULL;
    for (size_t i = 0; out && i < count; i++) {
        if (i + ROWS_AHEAD < count) { /* rows are scattered, and waiting for each is the cost */
            __builtin_prefetch((const char *)data->buf + BOUND(rows[i + ROWS_AHEAD]));
            __builtin_prefetch((const char *)data->buf + BOUND(rows[i + ROWS_AHEAD] + 1));
        }
        size_t start = BOUND(rows[i]);
        while (i + 1 < count && rows[i + 1] == rows[i] + 1) i++;
        size_t size = BOUND(rows[i] + 1) - start;
        if (size) memcpy(out, (const char *)data->buf + start, size);
        out += size;
    }
    return result;
}

static PyObject *gather(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer data, bounds, rows;
    if (!PyArg_ParseTuple(args, "y*y*y*", &data, &bounds, &rows)) return NULL;
    PyObject *result = NULL;
    if (rows.itemsize == 4 && (bounds.itemsize == 4 || bounds.itemsize == 8))
        result = copy_rows(&data, (size_t)data.itemsize, &bounds, (size_t)bounds.itemsize, &rows);
    else
        PyErr_SetString(PyExc_TypeError, "rows must be 32-bit, bounds 32-bit or 64-bit");
    PyBuffer_Release(&data);
    PyBuffer_Release(&bounds);
    PyBuffer_Release(&rows);
    return result;
}

/* Fills `nodes` and `depths` from the front; their free end serves as the stack. */
static bool preorder(const Py_buffer *child_buffer, const Py_buffer *root_buffer, int32_t *nodes,
                     int32_t *depths, size_t total) {
    const int32_t *children = child_buffer->buf, *roots = root_buffer->buf;
    size_t count = (size_t)child_buffer->len / (3 * sizeof *children), done = 0, top = total;
    for (size_t i = 0; i < (size_t)root_buffer->len / sizeof *roots; i++) {
        if (top == done) return false;
        nodes[--top] = roots[i];
        depths[top] = 0;
        while (top < total) {
            int32_t node = nodes[done] = nodes[top], depth = depths[done] = depths[top];
            done++, top++;
            if ((size_t)node >= count) return false;
            for (size_t slot = 3; slot--;) {
                int32_t child = children[slot * count + (size_t)node];
                if (child == ABSENT) continue;
                if (top == done) return false;
                nodes[--top] = child;
                depths[top] = depth + 1;
            }
        }
    }
    return done == total;
}

static PyObject *walk(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer children, roots;
    Py_ssize_t total;
    if (!PyArg_ParseTuple(args, "y*y*n", &children, &roots, &total)) return NULL;
    PyObject *result = bytes_of(NULL, (size_t)total * 2 * sizeof(int32_t));
    if (result) {
        int32_t *nodes = contents(result);
        PyThreadState *state = unlock_for((size_t)total);
        bool fits = preorder(&children, &roots, nodes, nodes + total, (size_t)total);
        relock(state);
        if (!fits) Py_SETREF(result, out_of_range());
    }
    PyBuffer_Release(&children);
    PyBuffer_Release(&roots);
    return result;
}

static PyObject *hash_strings(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer pool, bound_bytes, strings;
    unsigned int basis;
    if (!PyArg_ParseTuple(args, "y*y*y*I", &pool, &bound_bytes, &strings, &basis)) return NULL;
    const int64_t *bounds = bound_bytes.buf;
    Py_ssize_t bound_count = bound_bytes.len / (Py_ssize_t)sizeof *bounds;
    PyObject *result = bytes_of(NULL, (size_t)strings.len);
    for (size_t i = 0; result && i < (size_t)strings.len / sizeof(int32_t); i++) {
        int32_t string = ((const int32_t *)strings.buf)[i], pooled = string - FIRST_POOLED;
        uint8_t encoded[4];
        const uint8_t *text = encoded;
        size_t length = 0;
        if (pooled >= 0 && pooled + 1 >= bound_count) {
            Py_SETREF(result, out_of_range());
            break;
        } else if (pooled >= 0) {
            text = (const uint8_t *)pool.buf + bounds[pooled];
            length = (size_t)(bounds[pooled + 1] - bounds[pooled]);
        } else if (string >= 0) {
            length = encode_utf8((uint32_t)string, encoded);
        }
        uint32_t hash = basis;
        for (size_t j = 0; j < length; j++)
            hash = (hash ^ text[j] ^ (text[j] & 0x80 ? 0xFFFFFF00u : 0)) * 16777619u;
        ((uint32_t *)contents(result))[i] = hash;
    }
    PyBuffer_Release(&pool);
    PyBuffer_Release(&bound_bytes);
    PyBuffer_Release(&strings);
    return result;
}

static PyMethodDef functions[] = {
    {"read_forest", read_forest, METH_VARARGS, NULL},
    {"read_tree", read_tree, METH_VARARGS, NULL},
    {"find_string", find_string, METH_VARARGS, NULL},
    {"find_all", find_all, METH_VARARGS, NULL},
    {"gather", gather, METH_VARARGS, NULL},
    {"walk", walk, METH_VARARGS, NULL},
    {"hash_strings", hash_strings, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "eids._native", .m_size = -1, .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *name = PyUnicode_FromString(definition.m_name);
    if (!name) return NULL;
    seed = (uint32_t)PyObject_Hash(name) & INT32_MAX;
    Py_DECREF(name);
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddFunctions(module, grammar_functions) ||
                   PyModule_AddFunctions(module, job_functions) ||
                   PyModule_AddFunctions(module, queue_functions) ||
                   PyModule_AddFunctions(module, set_functions) ||
                   PyModule_AddFunctions(module, sight_functions) ||
                   PyModule_AddFunctions(module, writer_functions) ||
                   PyModule_AddIntConstant(module, "SEED", (long)seed)))
        Py_CLEAR(module);
    return module;
}
