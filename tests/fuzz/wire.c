/* Fuzzes the client's frame decoder, on the input as it is and with its length put right. */
#include <assert.h>

#include "../../client/c/wire.c"

static void check(Bytes input) {
    Reply reply;
    size_t size, offset;
    FrameStatus status = decode_frame(input, &reply, &size);
    if (status == FRAME_WHOLE) {
        assert(size <= input.size);
        Bytes strings[] = {reply.out, reply.err, reply.open, reply.code, reply.message};
        for (Bytes *each = strings; each < strings + 5; each++)
            assert(!each->data ||
                   (each->data > input.data && each->data + each->size <= input.data + size));
    } else if (status == FRAME_PARTIAL) {
        assert(size > input.size);
        assert(!starts_output(input, &offset) || offset <= input.size);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check((Bytes){data, size});
    if (size < HEADER_BYTES) return 0;
    uint8_t *framed = memcpy(malloc(size), data, size);
    store_big_endian(framed, size - HEADER_BYTES, HEADER_BYTES);
    check((Bytes){framed, size});
    free(framed);
    return 0;
}
