/* Frames: a 4-byte big-endian length, then one msgpack map. No I/O, so that it can be fuzzed. */
#ifndef IDSC_WIRE_H
#define IDSC_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HEADER_BYTES 4
#define MAX_REPLY_BYTES (64u << 20)

typedef struct {
    const uint8_t *data; /* NULL if the key was absent */
    size_t size;
} Bytes;

typedef struct {
    uint8_t *data;
    size_t size, room;
    bool failed;
} Buffer;

/* Makes room for `extra` more bytes. */
bool reserve(Buffer *buffer, size_t extra);

/* Empties `frame` and starts a map with the request's id and this operation. */
void begin_frame(Buffer *frame, const char *operation);
void put_number(Buffer *frame, const char *key, uint64_t value);
void put_flag(Buffer *frame, const char *key, bool value);
void put_bytes(Buffer *frame, const char *key, const void *data, size_t size);
void put_list(Buffer *frame, const char *key, char *const *items, size_t count);
/* False if memory ran out on the way. */
bool end_frame(Buffer *frame);

/* docs/protocol.md gives the keys' meanings. */
typedef struct {
    Bytes out, err, open, code, message, mark;
    uint64_t ask, read, stream, close, exit, optional, open_stdin, is_batch, used;
    bool has_exit;
} Reply;

typedef enum { FRAME_WHOLE, FRAME_PARTIAL, FRAME_MALFORMED } FrameStatus;

/* Decodes the frame at the start of `input`. `*size` is the frame's, or as much as is known. */
FrameStatus decode_frame(Bytes input, Reply *reply, size_t *size);

/* Whether `input` starts a frame that is output alone; if so, where in it that output starts. */
bool starts_output(Bytes input, size_t *offset);
bool spells(Bytes bytes, const char *text);

#endif
