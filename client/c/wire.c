#include "wire.h"

#include <stdlib.h>
#include <string.h>

enum { FIXMAP = 0x80, FIXSTR = 0xA0, FALSE = 0xC2, BIN32 = 0xC6, UINT64 = 0xCF, ARRAY32 = 0xDD };

/* ---- Writing ---- */

bool reserve(Buffer *buffer, size_t extra) {
    if (buffer->size + extra <= buffer->room) return true;
    size_t room = buffer->room * 2 + extra + 128;
    uint8_t *data = realloc(buffer->data, room);
    if (!data) return !(buffer->failed = true);
    buffer->data = data;
    buffer->room = room;
    return true;
}

static void append(Buffer *frame, const void *data, size_t size) {
    if (!size || !reserve(frame, size)) return;
    memcpy(frame->data + frame->size, data, size);
    frame->size += size;
}

static void store_big_endian(uint8_t *out, uint64_t value, size_t width) {
    for (; width--; value >>= 8) out[width] = (uint8_t)value;
}

static void append_tag(Buffer *frame, size_t tag, uint64_t value, size_t width) {
    uint8_t bytes[9] = {(uint8_t)tag};
    store_big_endian(bytes + 1, value, width);
    append(frame, bytes, 1 + width);
}

static void append_word(Buffer *frame, const char *word) {
    append_tag(frame, FIXSTR | strlen(word), 0, 0);
    append(frame, word, strlen(word));
}

static void append_key(Buffer *frame, const char *key) {
    append_word(frame, key);
    if (!frame->failed) frame->data[HEADER_BYTES]++; /* a fixmap counts up to 15 keys */
}

static void append_binary(Buffer *frame, const void *data, size_t size) {
    append_tag(frame, BIN32, size, 4);
    append(frame, data, size);
}

void begin_frame(Buffer *frame, const char *operation) {
    frame->size = 0;
    append(frame, (uint8_t[]){0, 0, 0, 0, FIXMAP}, HEADER_BYTES + 1);
    put_number(frame, "id", 1);
    append_key(frame, "op");
    append_word(frame, operation);
}

void put_number(Buffer *frame, const char *key, uint64_t value) {
    append_key(frame, key);
    append_tag(frame, UINT64, value, 8);
}

void put_flag(Buffer *frame, const char *key, bool value) {
    append_key(frame, key);
    append_tag(frame, FALSE + (size_t)value, 0, 0);
}

void put_bytes(Buffer *frame, const char *key, const void *data, size_t size) {
    append_key(frame, key);
    append_binary(frame, data, size);
}

void put_list(Buffer *frame, const char *key, char *const *items, size_t count) {
    append_key(frame, key);
    append_tag(frame, ARRAY32, count, 4);
    for (size_t i = 0; i < count; i++) append_binary(frame, items[i], strlen(items[i]));
}

bool end_frame(Buffer *frame) {
    if (!frame->failed) store_big_endian(frame->data, frame->size - HEADER_BYTES, HEADER_BYTES);
    return !frame->failed;
}

/* ---- Reading ---- */

/* One msgpack item. A container's members follow it. */
typedef struct {
    enum { NUMBER, STRING, MAP, OTHER } kind;
    uint64_t number, members;
    Bytes string;
} Item;

static bool take(Bytes *input, uint64_t size, Bytes *taken) {
    if (size > input->size) return false;
    *taken = (Bytes){input->data, (size_t)size};
    *input = (Bytes){input->data + size, input->size - (size_t)size};
    return true;
}

static bool take_number(Bytes *input, size_t width, uint64_t *number) {
    Bytes bytes;
    if (!take(input, width, &bytes)) return false;
    *number = 0;
    for (size_t i = 0; i < width; i++) *number = *number << 8 | bytes.data[i];
    return true;
}

static bool take_item(Bytes *input, Item *item) {
    /* For the tags from 0xC0: what follows, and the width of its length or value. */
    static const char layouts[] = "--bbsssxxxoonnnnoooofffffsssaamm";
    static const uint8_t widths[] = {0, 0, 0, 0, 1, 2, 4, 1, 2, 4, 4, 8, 1, 2, 4, 8,
                                     1, 2, 4, 8, 0, 0, 0, 0, 0, 1, 2, 4, 2, 4, 2, 4};
    uint64_t tag, value = 0;
    char layout;
    if (!take_number(input, 1, &tag)) return false;
    if (tag < 0xC0) {
        layout = tag < 0x80 ? 'n' : tag < 0x90 ? 'm' : tag < 0xA0 ? 'a' : 's';
        value = tag & (layout == 'n' ? 0x7F : layout == 's' ? 0x1F : 0x0F);
    } else if (tag < 0xE0) {
        layout = layouts[tag - 0xC0];
        if (!take_number(input, widths[tag - 0xC0], &value)) return false;
    } else {
        layout = 'o';
    }
    Bytes skipped;
    *item = (Item){.kind = OTHER};
    switch (layout) {
    case 'b': *item = (Item){.kind = NUMBER, .number = tag - FALSE}; return true;
    case 'n': *item = (Item){.kind = NUMBER, .number = value}; return true;
    case 's': item->kind = STRING; return take(input, value, &item->string);
    case 'm': *item = (Item){.kind = MAP, .members = value * 2}; return true;
    case 'a': item->members = value; return true;
    case 'x': return take(input, value + 1, &skipped);
    case 'f': return take(input, (1u << (tag - 0xD4)) + 1, &skipped);
    default: return tag != 0xC1;
    }
}

static bool skip_members(Bytes *input, uint64_t members) {
    for (Item item; members; members += item.members - 1)
        if (members > input->size || !take_item(input, &item)) return false;
    return true;
}

bool spells(Bytes bytes, const char *text) {
    return bytes.data && bytes.size == strlen(text) && !memcmp(bytes.data, text, bytes.size);
}

static void store(Reply *reply, Bytes key, const Item *value) {
    if (value->kind == STRING) {
        if (spells(key, "out")) reply->out = value->string;
        if (spells(key, "err")) reply->err = value->string;
        if (spells(key, "open")) reply->open = value->string;
        if (spells(key, "mark")) reply->mark = value->string;
        if (spells(key, "code")) reply->code = value->string;
        if (spells(key, "message")) reply->message = value->string;
    } else if (value->kind == NUMBER) {
        if (spells(key, "ask")) reply->ask = value->number;
        if (spells(key, "read")) reply->read = value->number;
        if (spells(key, "stream")) reply->stream = value->number;
        if (spells(key, "close")) reply->close = value->number;
        if (spells(key, "optional")) reply->optional = value->number;
        if (spells(key, "open_stdin")) reply->open_stdin = value->number;
        if (spells(key, "batch")) reply->is_batch = value->number;
        if (spells(key, "used")) reply->used = value->number;
        if (spells(key, "exit")) reply->exit = value->number, reply->has_exit = true;
    }
}

/* The keys of the "error" map join the frame's own. */
static bool take_pairs(Bytes *input, uint64_t members, Reply *reply, bool in_error) {
    for (Item key, value; members; members -= 2) {
        if (!take_item(input, &key) || key.kind != STRING) return false;
        if (!take_item(input, &value)) return false;
        store(reply, key.string, &value);
        bool is_error = !in_error && value.kind == MAP && spells(key.string, "error");
        if (!(is_error ? take_pairs(input, value.members, reply, true)
                       : skip_members(input, value.members)))
            return false;
    }
    return true;
}

FrameStatus decode_frame(Bytes input, Reply *reply, size_t *size) {
    uint64_t length;
    Bytes body;
    Item map;
    *size = HEADER_BYTES;
    if (!take_number(&input, HEADER_BYTES, &length)) return FRAME_PARTIAL;
    if (length > MAX_REPLY_BYTES) return FRAME_MALFORMED;
    *size += (size_t)length;
    if (!take(&input, length, &body)) return FRAME_PARTIAL;
    *reply = (Reply){0};
    bool sound = take_item(&body, &map) && map.kind == MAP &&
                 take_pairs(&body, map.members, reply, false) && !body.size;
    return sound ? FRAME_WHOLE : FRAME_MALFORMED;
}

bool starts_output(Bytes input, size_t *offset) {
    Bytes rest = input;
    uint64_t length, tag, size;
    Item map, id_key, id, out_key;
    if (!take_number(&rest, HEADER_BYTES, &length) || !take_item(&rest, &map) ||
        !take_item(&rest, &id_key) || !take_item(&rest, &id) || !take_item(&rest, &out_key) ||
        !take_number(&rest, 1, &tag) || !take_number(&rest, 4, &size))
        return false;
    *offset = input.size - rest.size;
    return map.kind == MAP && map.members == 4 && spells(id_key.string, "id") && !id.members &&
           spells(out_key.string, "out") && tag == BIN32 && *offset + size == HEADER_BYTES + length;
}
