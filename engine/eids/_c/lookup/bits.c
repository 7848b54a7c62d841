#include "bits.h"

WIDE void unite(Bits restrict into, const uint64_t *restrict other, size_t words) {
#pragma GCC unroll 4
    for (size_t i = 0; i < words; i++) into[i] |= other[i];
}

WIDE void intersect_into(Bits into, const uint64_t *a, const uint64_t *b, size_t words) {
#pragma GCC unroll 4
    for (size_t i = 0; i < words; i++) into[i] = a[i] & b[i];
}
