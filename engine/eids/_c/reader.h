/* Reads EIDS text into shared subtrees. Knows nothing of Python, so that it can be fuzzed. */
#ifndef EIDS_READER_H
#define EIDS_READER_H

#include <stddef.h>
#include <stdint.h>

/* A string of one character is numbered by its code point; longer ones from here on. */
#define FIRST_POOLED 0x110000
#define ABSENT (-1)

enum { READ_ALIASES = 1, READ_VARIABLES = 2, READ_ONE_TREE = 4 };

typedef enum {
    READ_PAUSED,
    READ_DONE,
    READ_CUT_IN_STRING,
    READ_CUT_AFTER_HEAD,
    READ_CUT_IN_TREE,
    READ_CUT_IN_CHARACTER,
    READ_HEAD_AFTER_HEAD,
    READ_SYRUP_AFTER_HEAD,
    READ_TOO_DEEP,
    READ_TOO_LONG,
    READ_NO_MEMORY
} ReadStatus;

typedef struct {
    int32_t head;
    int32_t label; /* functor * 4 + arity */
    int32_t child[3];
} Shape;

typedef struct {
    Shape shape;
    int32_t size, height;
} Node;

/* A node that still waits for children. */
typedef struct {
    Shape shape;
    int filled;
    size_t start; /* of its text */
} OpenNode;

/* A subtree that was read before, so that the same text need not be read again. */
typedef struct {
    uint32_t start, length;
    int32_t node;
} Precedent;

typedef struct {
    int32_t start, is_notice;
} Entry;

#define VECTOR(type) struct { type *items; size_t count, room; }

/* Open addressing: a slot holds an index plus one, or zero. */
typedef struct {
    uint32_t *slots;
    size_t size;
} Table;

typedef struct {
    const uint8_t *text; /* at most 1 GiB */
    size_t length, at;
    int flags;
    size_t max_depth, max_entry;
    uint32_t seed;

    VECTOR(Node) nodes; /* those below a root; children before parents */
    VECTOR(Node) roots; /* one for each entry. Few recur, so they stay out of the table */
    VECTOR(Entry) entries;
    VECTOR(uint8_t) pool;
    VECTOR(int64_t) pool_bounds;
    VECTOR(OpenNode) open;
    Table node_table, string_table;
    Precedent *precedents; /* by a hash of the head */

    size_t consumed;       /* where the first entry that was not read starts */
    size_t fault;          /* where the token starts that ended the reading */
    int64_t first_invalid; /* the first byte that is not UTF-8, or ABSENT */
} Reader;

/* Reads whole entries until one ends past `pause`, the text ends, or a fault stops it. */
ReadStatus reader_run(Reader *reader, size_t pause);
void reader_free(Reader *reader);

/* The number of the node with this shape, or ABSENT. */
int32_t reader_find(const Reader *reader, const Shape *shape);

/* The slot that holds this string, or the empty one where it belongs. */
size_t string_slot(const Table *table, const uint8_t *pool, const int64_t *bounds,
                   const uint8_t *text, size_t length, uint32_t seed);
size_t encode_utf8(uint32_t code, uint8_t *out);

#endif
