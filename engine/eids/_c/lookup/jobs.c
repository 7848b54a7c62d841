/* One search, from Python's request to its outcome. _native.pyi describes both. */
#include "binding.h"

#define HIT_FIELDS 4 /* before the parts */
#define STEPS_A_HIT 40
#define HITS_BETWEEN_CHECKS 1024

void free_job(Job *job) {
    Py_DECREF(job->request);
    free(job->hits), free(job->question.slots), free(job->question.shape.parts), free(job);
}

static bool read_slots(Question *q, PyObject *slots) {
    q->slot_count = (int)PyList_GET_SIZE(slots);
    if (!(q->slots = calloc((size_t)q->slot_count + 1, sizeof(Slot)))) return PyErr_NoMemory();
    for (Slot *slot = q->slots; slot < q->slots + q->slot_count; slot++) {
        Py_ssize_t exact, near;
        if (!PyArg_ParseTuple(PyList_GET_ITEM(slots, slot - q->slots), "iiy#y#", &slot->symbol,
                              &slot->weight, &slot->exact.items, &exact, &slot->near.items, &near))
            return false;
        slot->exact.count = (size_t)exact / sizeof(Option);
        slot->near.count = (size_t)near / sizeof(Option);
    }
    return true;
}

static bool read_groups(TypedShape *shape, PyObject *groups) {
    size_t count = (size_t)PyList_GET_SIZE(groups), rule = 0;
    if (!count) return true;
    for (size_t group = 0; group < count; group++) {
        Py_ssize_t forms = PyList_Size(PyList_GET_ITEM(groups, group));
        if (forms < 0) return false;
        shape->rule_count += (size_t)forms;
    }
    shape->parts = calloc(shape->rule_count + count + 1,
                          sizeof(Parts) + sizeof *shape->first_rule + sizeof *shape->layouts);
    if (!shape->parts) return PyErr_NoMemory();
    shape->first_rule = (int32_t *)(shape->parts + shape->rule_count);
    shape->layouts = (uint16_t *)(shape->first_rule + count + 1);
    for (size_t group = 0; group < count; shape->first_rule[++group] = (int32_t)rule) {
        PyObject *forms = PyList_GET_ITEM(groups, group), *symbols;
        for (Py_ssize_t form = 0; form < PyList_GET_SIZE(forms); form++, rule++) {
            Symbol *part = shape->parts[rule];
            part[1] = part[2] = -1;
            if (!PyArg_ParseTuple(PyList_GET_ITEM(forms, form), "HO!", shape->layouts + rule,
                                  &PyTuple_Type, &symbols) ||
                !PyArg_ParseTuple(symbols, "i|ii", part, part + 1, part + 2))
                return false;
        }
    }
    return true;
}

static bool read_request(Job *job) {
    Question *q = &job->question;
    PyObject *capsule, *question, *shape, *slots, *groups;
    const char *costs;
    Py_ssize_t parts, cost_bytes, ignored;
    if (!PyArg_ParseTuple(job->request, "OOIz#z#iniLn", &capsule, &question, &q->regions,
                          &q->allowed, &ignored, &q->unlikely, &ignored, &q->last_stage, &q->wanted,
                          &q->worst_rank, &job->steps, &job->bytes_allowed) ||
        !PyArg_ParseTuple(question, "O!y#Oy#i", &PyList_Type, &slots, &q->order, &parts, &shape,
                          &costs, &cost_bytes, &job->doubt) ||
        !PyArg_ParseTuple(shape, "O!iiI", &PyList_Type, &groups, &q->shape.root, &q->shape.within,
                          &q->layouts) ||
        !(job->grammar = grammar_in(capsule)))
        return false;
    if (!parts || parts > MAX_SLOTS || !q->wanted || cost_bytes != sizeof q->costs) {
        PyErr_SetString(PyExc_ValueError, "no parts or too many, no hits wanted, or wrong costs");
        return false;
    }
    q->part_count = (int)parts, q->worst_rank -= job->doubt;
    memcpy(&q->costs, costs, sizeof q->costs);
    return read_slots(q, slots) && read_groups(&q->shape, groups);
}

Job *new_job(PyObject *request) {
    Job *job = calloc(1, sizeof *job);
    if (!job) return PyErr_NoMemory(), NULL;
    job->request = Py_NewRef(request);
    if (read_request(job)) return job;
    free_job(job);
    return NULL;
}

static void answer(Job *job, Work *work) {
    const Grammar *g = job->grammar;
    Search s = {.work = work, .g = g, .q = &job->question};
    Hit *hits;
    size_t count = rank(&s, &hits), width = HIT_FIELDS + (size_t)s.q->part_count;
    for (const Hit *hit = hits; hit < hits + count; hit++)
        __builtin_prefetch(g->entry + max(hit->price.rule, 0));
    int32_t *row = job->hits = malloc(count * width * sizeof *row + 1);
    if (!row) give_up(work, NO_MEMORY);
    for (const Hit *hit = hits; hit < hits + count; hit++, row += width) {
        spend(work, STEPS_A_HIT);
        int32_t entry = hit->price.rule < 0 ? -1 : g->entry[hit->price.rule];
        row[0] = (hit->stage != SAME_STAGE) * TIER + job->doubt + hit->price.cost;
        row[1] = hit->symbol, row[2] = (int32_t)hit->stage;
        row[3] = entry < 0 ? g->symbol_entry[hit->symbol] : entry;
        matched_parts(&s, hit->price.cover, row + HIT_FIELDS);
    }
    job->hit_count = count;
}

void run_job(Job *job, Work *work, void *room) {
    work->steps_allowed = job->steps, work->bytes_allowed = job->bytes_allowed;
    if (room) work->free = room, work->end = work->free + ROOM_BYTES;
    if (!setjmp(work->escape)) answer(job, work);
    free_work(work);
    job->fault = work->fault, job->steps = work->steps_allowed - work->steps;
}

bool run_job_here(Job *job, PyObject *check, bool lets_go) {
    static uint64_t room[ROOM_BYTES / sizeof(uint64_t)];
    static bool is_in_use; /* guarded by the lock */
    Call call = {.work.may_go_on = passes_check, .check = check};
    bool has_room = !is_in_use;
    is_in_use = true;
    if (lets_go) call.state = PyEval_SaveThread();
    run_job(job, &call.work, has_room ? room : NULL);
    take_lock(&call);
    if (has_room) is_in_use = false;
    return job->fault != STOPPED;
}

/* With room for `more` items after the numbers. */
static PyObject *tuple_of(const int32_t *numbers, int count, int more) {
    PyObject *tuple = PyTuple_New(count + more);
    if (tuple) PyObject_GC_UnTrack(tuple); /* it can be in no cycle */
    for (int i = 0; tuple && i < count; i++) {
        PyTuple_SET_ITEM(tuple, i, PyLong_FromLong(numbers[i]));
        if (!PyTuple_GET_ITEM(tuple, i)) Py_CLEAR(tuple);
    }
    return tuple;
}

static PyObject *hits_of(const Job *job, PyObject *check) {
    int parts = job->question.part_count, width = HIT_FIELDS + parts;
    PyObject *hits = PyList_New(0), *matched = NULL;
    const int32_t *row = job->hits;
    for (size_t count = 1; hits && count <= job->hit_count; count++, row += width) {
        const int32_t *own = row + HIT_FIELDS;
        if (!matched || memcmp(own, own - width, (size_t)parts * sizeof *own))
            Py_XSETREF(matched, tuple_of(own, parts, 0));
        PyObject *hit = matched ? tuple_of(row, HIT_FIELDS, 1) : NULL;
        if (hit) PyTuple_SET_ITEM(hit, HIT_FIELDS, Py_NewRef(matched));
        bool goes_on = hit && !PyList_Append(hits, hit);
        Py_XDECREF(hit);
        if (goes_on && count % HITS_BETWEEN_CHECKS == 0) {
            Call call = {.check = check};
            goes_on = passes_check(&call.work);
            take_lock(&call);
        }
        if (!goes_on) Py_CLEAR(hits);
    }
    Py_XDECREF(matched);
    return hits;
}

PyObject *outcome_of(Job *job, PyObject *check) {
    PyObject *outcome = job->fault ? PyObject_CallNoArgs(type_of(job->fault))
                                   : Py_BuildValue("NL", hits_of(job, check), job->steps);
    free_job(job);
    return outcome;
}

static PyObject *look_up(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *request, *check;
    int lets_go;
    Job *job;
    if (!PyArg_ParseTuple(args, "OOp", &request, &check, &lets_go) || !(job = new_job(request)))
        return NULL;
    if (run_job_here(job, check, lets_go)) return outcome_of(job, check);
    free_job(job);
    return NULL;
}

PyMethodDef job_functions[] = {
    {"look_up", look_up, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
