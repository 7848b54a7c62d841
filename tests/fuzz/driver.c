/* A seeded stand-in for libFuzzer, for compilers without it: driver RUNS SAMPLE... */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BYTES 4096

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    uint8_t bytes[MAX_BYTES];
    size_t size;
} Input;

static size_t below(size_t bound) { return bound ? (size_t)random() % bound : 0; }

static void mutate(Input *input, const Input *other) {
    size_t at = below(input->size + 1), after = input->size - at;
    size_t from = below(other->size), length = below(other->size - from + 1) >> below(6);
    size_t kind = below(4);
    if (kind == 0 && after) {
        input->bytes[at] = (uint8_t)random();
    } else if (kind == 1 && after) {
        input->bytes[at] ^= (uint8_t)(1 << below(8));
    } else if (kind == 2) {
        length = length < after ? length : after;
        memmove(input->bytes + at, input->bytes + at + length, after - length);
        input->size -= length;
    } else if (input->size + length <= MAX_BYTES) {
        memmove(input->bytes + at + length, input->bytes + at, after);
        memcpy(input->bytes + at, other->bytes + from, length);
        input->size += length;
    }
}

int main(int argc, char **argv) {
    size_t runs = strtoul(argv[1], NULL, 10), count = (size_t)argc - 2;
    Input *samples = calloc(count, sizeof *samples);
    for (size_t i = 0; i < count; i++) {
        FILE *file = fopen(argv[2 + i], "rb");
        samples[i].size = fread(samples[i].bytes, 1, MAX_BYTES, file);
        fclose(file);
    }
    for (size_t run = 0; run < runs; run++) {
        Input input = samples[run % count];
        for (size_t left = run < count ? 0 : 1 + below(6); left; left--)
            mutate(&input, samples + below(count));
        /* An exact allocation, so that a read past the end is caught. */
        uint8_t *data = memcpy(malloc(input.size), input.bytes, input.size);
        LLVMFuzzerTestOneInput(data, input.size);
        free(data);
    }
    free(samples);
    printf("%zu runs\n", runs);
    return 0;
}
