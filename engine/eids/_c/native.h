/* What the files of the extension module share. _native.pyi documents each function. */
#ifndef EIDS_NATIVE_H
#define EIDS_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <string.h>

static inline PyObject *bytes_of(const void *items, size_t size) {
    return PyBytes_FromStringAndSize(items, (Py_ssize_t)size);
}

static inline void *contents(PyObject *bytes) { return PyBytes_AS_STRING(bytes); }

static inline void release_all(Py_buffer *buffers, size_t count) {
    while (count--) PyBuffer_Release(buffers + count);
}

extern PyMethodDef grammar_functions[], job_functions[], queue_functions[];
extern PyMethodDef set_functions[], sight_functions[], writer_functions[];

#endif
