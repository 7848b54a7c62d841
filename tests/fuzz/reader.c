/* Fuzzes the EIDS reader. The first byte chooses its flags, limits and pauses. */
#include <assert.h>

#include "../../engine/eids/_c/reader.c"

static ReadStatus read_all(Reader *reader, size_t step) {
    ReadStatus status;
    while ((status = reader_run(reader, reader->at + step)) == READ_PAUSED) {}
    return status;
}

static void check_forest(const Reader *reader) {
    assert(reader->consumed <= reader->length && reader->fault <= reader->length);
    int32_t strings = FIRST_POOLED + (int32_t)reader->pool_bounds.count;
    size_t inner = reader->nodes.count;
    for (size_t i = 0; i < inner + reader->roots.count; i++) {
        const Node *node = i < inner ? reader->nodes.items + i : reader->roots.items + (i - inner);
        const Shape *shape = &node->shape;
        int32_t twin = reader_find(reader, shape);
        assert(i < inner ? twin == (int32_t)i : twin < (int32_t)inner);
        assert(shape->head >= ABSENT && shape->head < strings && shape->label / 4 < strings);
        for (int slot = 0; slot < 3; slot++) {
            assert((shape->child[slot] != ABSENT) == (slot < (shape->label & 3)));
            assert(shape->child[slot] < (int32_t)(i < inner ? i : inner));
        }
    }
    for (size_t i = 0; i < reader->entries.count; i++) {
        const Entry *entry = reader->entries.items + i;
        assert((size_t)entry->start < reader->consumed && (!i || entry[-1].start < entry->start));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    Reader whole = {.text = data + 1,
                    .length = size - 1,
                    .flags = data[0] & 7,
                    .max_depth = data[0] & 8 ? 4 : 1000,
                    .max_entry = data[0] & 16 ? 40 : size,
                    .first_invalid = ABSENT};
    Reader paused = whole;
    ReadStatus status = read_all(&whole, size);
    assert(read_all(&paused, 1 + (data[0] >> 5)) == status);
    assert(paused.consumed == whole.consumed && paused.nodes.count == whole.nodes.count);
    check_forest(&whole);
    reader_free(&whole);
    reader_free(&paused);
    return 0;
}
