/* Writes many entries at once. How anything is spelled comes from _output/cook.py, as tables. */
#include "native.h"

#include "reader.h"

#define MARGIN 76
#define CONTINUATION "\n   "
#define CACHED_UNITS 256
#define LONGEST_ALIAS 8

enum { HEAD = 4, ROOT_HEAD, SYRUP, KINDS };
/* A character's class: its width, and these. */
enum { WIDTH = 3, IS_ESCAPED = 4, IS_SPECIAL = 8, IS_NOT_SYRUPY = 16 };

typedef struct {
    const char *text;
    Py_ssize_t size;
    int reach;   /* the width that must fit on the line */
    int restart; /* the column after it, if it holds a line's end; else -1 */
} Unit;

typedef struct {
    Unit opener, closer, escaped_closer;
    int closing; /* the code point */
} Brackets;

typedef struct {
    Unit before, after;
    int digits; /* at least; 0 for the character itself */
} Escape;

typedef struct {
    const int32_t *head, *label, *children;
    size_t node_count;
    const uint8_t *pool, *classes;
    const int64_t *bounds;
    Brackets brackets[KINDS];
    Unit ascii_escapes[128], end, indent;
    Escape escapes[3]; /* up to U+00FF, U+FFFF, and beyond */
    int is_syrupy[2], wraps;
    PyObject *spell, *keep;
    struct { int64_t key; Unit unit; } cache[CACHED_UNITS];

    PyObject *out;
    size_t size, limit;
    int column;
} Writer;

static bool put(Writer *w, const void *text, size_t size) {
    if (w->size + size > (size_t)PyBytes_GET_SIZE(w->out)) {
        if (w->size + size > w->limit) return PyErr_SetNone(PyExc_OverflowError), false;
        if (_PyBytes_Resize(&w->out, (Py_ssize_t)(w->size + size + w->size / 2))) return false;
    }
    char *to = (char *)contents(w->out) + w->size;
    if (size > 4) memcpy(to, text, size);
    else for (size_t i = 0; i < size; i++) to[i] = ((const char *)text)[i];
    w->size += size;
    return true;
}

static bool put_text(Writer *w, Unit unit) { return put(w, unit.text, (size_t)unit.size); }

/* Accounts for the unit that was written from `start`, and breaks the line before it if need be. */
static bool place(Writer *w, size_t start, int reach, int restart) {
    if (w->wraps && w->column + reach > MARGIN) {
        size_t gap = strlen(CONTINUATION);
        if (!put(w, CONTINUATION, gap)) return false;
        char *unit = (char *)contents(w->out) + start;
        memmove(unit + gap, unit, w->size - gap - start);
        memcpy(unit, CONTINUATION, gap);
        w->column = (int)gap - 1;
    }
    w->column = !w->wraps ? 0 : restart >= 0 ? restart : w->column + reach;
    return true;
}

static bool put_unit(Writer *w, Unit unit) {
    size_t start = w->size;
    return put_text(w, unit) && place(w, start, unit.reach, unit.restart);
}

static int as_unit(PyObject *tuple, void *address) {
    Unit *unit = address;
    return PyArg_ParseTuple(tuple, "y#ii", &unit->text, &unit->size, &unit->reach, &unit->restart);
}

/* What has more to it than brackets and escapes is spelled by Python. */
static bool put_special(Writer *w, int kind, int32_t string) {
    int64_t key = ((int64_t)string + 1) * KINDS + kind;
    size_t slot = (size_t)((uint64_t)key * 0x9E3779B97F4A7C15u >> 56);
    if (w->cache[slot].key != key) {
        PyObject *unit = PyObject_CallFunction(w->spell, "ii", kind, string);
        bool is_sound =
            unit && !PyList_Append(w->keep, unit) && as_unit(unit, &w->cache[slot].unit);
        Py_XDECREF(unit);
        if (!is_sound) return false;
        w->cache[slot].key = key;
    }
    return put_unit(w, w->cache[slot].unit);
}

static bool put_escape(Writer *w, uint32_t code, int *reach) {
    if (code < 0x80)
        return *reach += w->ascii_escapes[code].reach, put_text(w, w->ascii_escapes[code]);
    const Escape *escape = w->escapes + (code > 0xFF) + (code > 0xFFFF);
    uint8_t text[8];
    int size = escape->digits;
    while (size && code >> 4 * size) size++;
    for (int i = 0; i < size; i++)
        text[i] = (uint8_t)"0123456789ABCDEF"[code >> 4 * (size - 1 - i) & 15];
    *reach += escape->before.reach + escape->after.reach + (size ? size : w->classes[code] & WIDTH);
    return put_text(w, escape->before) &&
           put(w, text, size ? (size_t)size : encode_utf8(code, text)) &&
           put_text(w, escape->after);
}

static bool put_string(Writer *w, int kind, int32_t string) {
    const Brackets *brackets = w->brackets + kind;
    uint8_t encoded[4];
    const uint8_t *at = encoded, *end;
    if (string < FIRST_POOLED) {
        if (kind < HEAD || string == brackets->closing) return put_special(w, kind, string);
        end = at + encode_utf8((uint32_t)string, encoded);
    } else {
        at = w->pool + w->bounds[string - FIRST_POOLED],
        end = w->pool + w->bounds[string - FIRST_POOLED + 1];
        if (kind < HEAD && end - at <= LONGEST_ALIAS && *at >= 'a' && *at <= 'z')
            return put_special(w, kind, string);
    }
    size_t start = w->size;
    int reach = brackets->opener.reach + brackets->closer.reach;
    const uint8_t *first = at, *plain = at;
    if (!put_text(w, brackets->opener)) return false;
    while (at < end) {
        const uint8_t *character = at;
        uint32_t code = *at++;
        if (code >= 0x80) {
            int more = 1 + (code >= 0xE0) + (code >= 0xF0);
            for (code &= 0x3Fu >> more; more--;) code = code << 6 | (*at++ & 0x3F);
        }
        int class = w->classes[code];
        bool closes = (int)code == brackets->closing;
        if (!closes && !(class & (IS_ESCAPED | IS_SPECIAL))) {
            reach += class & WIDTH;
            continue;
        }
        if (class & IS_SPECIAL || (closes && character == first))
            return w->size = start, put_special(w, kind, string);
        reach += closes ? brackets->escaped_closer.reach : 0;
        if (!put(w, plain, (size_t)(character - plain)) ||
            !(closes ? put_text(w, brackets->escaped_closer) : put_escape(w, code, &reach)))
            return false;
        plain = at;
    }
    return put(w, plain, (size_t)(end - plain)) && put_text(w, brackets->closer) &&
           place(w, start, reach, -1);
}

static bool put_node(Writer *w, int32_t node, int32_t depth) {
    int32_t head = w->head[node], label = w->label[node];
    if (depth && w->indent.size) {
        if (!put(w, "\n", 1)) return false;
        for (int32_t level = 0; level < depth; level++)
            if (!put_text(w, w->indent)) return false;
    }
    if (head >= 0 && head < FIRST_POOLED && label == ';' * 4 && w->is_syrupy[!depth] &&
        !(w->classes[head] & IS_NOT_SYRUPY))
        return put_string(w, SYRUP, head);
    return (head < 0 || put_string(w, depth ? HEAD : ROOT_HEAD, head)) &&
           put_string(w, label & 3, label >> 2);
}

/* `stack` has room for the tallest tree. */
static bool put_tree(Writer *w, int32_t root, int32_t (*stack)[2]) {
    stack[0][0] = root, stack[0][1] = 0;
    for (size_t top = 1; top--;) {
        int32_t node = stack[top][0], depth = stack[top][1];
        if (!put_node(w, node, depth)) return false;
        for (size_t slot = (size_t)w->label[node] & 3; slot--; top++)
            stack[top][0] = w->children[slot * w->node_count + (size_t)node],
            stack[top][1] = depth + 1;
    }
    if (w->end.restart >= 0) w->column = w->end.restart;
    return put_text(w, w->end);
}

static int as_style(PyObject *style, void *address) {
    Writer *w = address;
    PyObject *brackets, *ascii, *escapes;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(style, "y#O!O!O!O&O&ppp", &w->classes, &size, &PyTuple_Type, &brackets,
                          &PyTuple_Type, &ascii, &PyTuple_Type, &escapes, as_unit, &w->end, as_unit,
                          &w->indent, w->is_syrupy, w->is_syrupy + 1, &w->wraps))
        return false;
    bool is_sound = true;
    for (Brackets *b = w->brackets; is_sound && b < w->brackets + KINDS; b++)
        is_sound = PyArg_ParseTuple(PyTuple_GET_ITEM(brackets, b - w->brackets), "O&O&O&i", as_unit,
                                    &b->opener, as_unit, &b->closer, as_unit, &b->escaped_closer,
                                    &b->closing);
    for (int code = 0; is_sound && code < 128; code++)
        is_sound = as_unit(PyTuple_GET_ITEM(ascii, code), w->ascii_escapes + code);
    for (Escape *e = w->escapes; is_sound && e < w->escapes + 3; e++)
        is_sound = PyArg_ParseTuple(PyTuple_GET_ITEM(escapes, e - w->escapes), "O&O&i", as_unit,
                                    &e->before, as_unit, &e->after, &e->digits);
    return is_sound;
}

static PyObject *cook(PyObject *Py_UNUSED(module), PyObject *args) {
    enum { HEADS, LABELS, CHILDREN, POOL, BOUNDS, ENTRIES, PREFIX_OF, BUFFERS };
    Py_buffer b[BUFFERS];
    Writer w = {0};
    PyObject *prefixes;
    Py_ssize_t height, limit;
    if (!PyArg_ParseTuple(args, "y*y*y*y*y*y*z*O!O&Onni", b, b + 1, b + 2, b + 3, b + 4, b + 5,
                          b + 6, &PyList_Type, &prefixes, as_style, &w, &w.spell, &height, &limit,
                          &w.column))
        return NULL;
    w.head = b[HEADS].buf, w.label = b[LABELS].buf, w.children = b[CHILDREN].buf;
    w.pool = b[POOL].buf, w.bounds = b[BOUNDS].buf;
    w.node_count = (size_t)b[HEADS].len / sizeof *w.head, w.limit = (size_t)limit;
    const int32_t *entries = b[ENTRIES].buf, *prefix_of = b[PREFIX_OF].buf;
    size_t count = (size_t)b[ENTRIES].len / sizeof *entries;
    int32_t (*stack)[2] = PyMem_Malloc((2 * (size_t)height + 2) * sizeof *stack);
    PyObject *ends = bytes_of(NULL, count * sizeof(int32_t));
    w.out = bytes_of(NULL, count * 64 + 64), w.keep = PyList_New(0);
    bool is_sound = (stack || PyErr_NoMemory()) && ends && w.out && w.keep;
    for (size_t i = 0; is_sound && i < count; i++) {
        Unit prefix;
        if (PyList_GET_SIZE(prefixes))
            is_sound = as_unit(PyList_GET_ITEM(prefixes, prefix_of ? prefix_of[i] : 0), &prefix) &&
                       put_unit(&w, prefix);
        is_sound = is_sound && put_tree(&w, entries[i], stack);
        ((int32_t *)contents(ends))[i] = (int32_t)w.size;
    }
    is_sound = is_sound && !_PyBytes_Resize(&w.out, (Py_ssize_t)w.size);
    PyObject *result = is_sound ? Py_BuildValue("OiO", w.out, w.column, ends) : NULL;
    Py_XDECREF(w.out);
    Py_XDECREF(w.keep);
    Py_XDECREF(ends);
    PyMem_Free(stack);
    release_all(b, BUFFERS);
    return result;
}

static PyObject *join_heads(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer b[2];
    char separator;
    if (!PyArg_ParseTuple(args, "y*y*c", b, b + 1, &separator)) return NULL;
    const int32_t *heads = b[0].buf, *entries = b[1].buf;
    size_t count = (size_t)b[1].len / sizeof *entries, size = 0;
    PyObject *result = bytes_of(NULL, count * 5 + 1);
    uint8_t *out = result ? contents(result) : NULL;
    for (size_t i = 0; result && i < count; i++) {
        uint32_t code = (uint32_t)heads[entries[i]];
        if (code - 0x2030 >= FIRST_POOLED - 0x2030) {
            Py_SETREF(result, Py_NewRef(Py_None));
            out = NULL;
            break;
        }
        bool is_long = code > 0xFFFF;
        uint8_t *last = out + size + 2 + is_long;
        last[-2] = (uint8_t)(0x80 | (code >> 12 & 0x3F));
        out[size] = (uint8_t)(is_long ? 0xF0 | code >> 18 : 0xE0 | code >> 12);
        last[-1] = (uint8_t)(0x80 | (code >> 6 & 0x3F));
        last[0] = (uint8_t)(0x80 | (code & 0x3F));
        last[1] = (uint8_t)separator;
        size += 4 + (size_t)is_long;
    }
    if (out) _PyBytes_Resize(&result, (Py_ssize_t)size - (size > 0));
    release_all(b, 2);
    return result;
}

#define LONGEST_DESCRIPTION 64
#define LIST_LABEL ('+' * 4 + 2)

/* None if it is long, or has a string of several characters. */
static PyObject *description_of(const Py_buffer *columns, int32_t root) {
    const int32_t *heads = columns[0].buf, *labels = columns[1].buf, *children = columns[2].buf;
    size_t nodes = (size_t)columns[0].len / sizeof *heads;
    int32_t pending[LONGEST_DESCRIPTION + 3] = {root}, text[LONGEST_DESCRIPTION];
    int waiting = 1, length = 0;
    for (bool is_root = true; waiting; is_root = false) {
        int32_t node = pending[--waiting];
        bool is_named = heads[node] >= 0 && !(is_root && labels[node] & 3);
        int32_t name = is_named ? heads[node] : labels[node] >> 2;
        if (name >= FIRST_POOLED || length + waiting >= LONGEST_DESCRIPTION) Py_RETURN_NONE;
        if (is_named || labels[node] != LIST_LABEL) text[length++] = name;
        for (size_t slot = is_named ? 0 : labels[node] & 3; slot--;)
            pending[waiting++] = children[slot * nodes + (size_t)node];
    }
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text, length);
}

static PyObject *describe(PyObject *Py_UNUSED(module), PyObject *args) {
    Py_buffer b[4];
    if (!PyArg_ParseTuple(args, "y*y*y*y*", b, b + 1, b + 2, b + 3)) return NULL;
    const int32_t *roots = b[3].buf;
    Py_ssize_t count = b[3].len / (Py_ssize_t)sizeof *roots;
    PyObject *texts = PyList_New(count);
    for (Py_ssize_t i = 0; texts && i < count; i++) {
        PyList_SET_ITEM(texts, i, description_of(b, roots[i]));
        if (!PyList_GET_ITEM(texts, i)) Py_CLEAR(texts);
    }
    release_all(b, 4);
    return texts;
}

PyMethodDef writer_functions[] = {
    {"describe", describe, METH_VARARGS, NULL},
    {"cook", cook, METH_VARARGS, NULL},
    {"join_heads", join_heads, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
