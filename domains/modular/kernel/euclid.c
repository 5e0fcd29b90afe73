/* Rational reconstruction of one polynomial. */
#include "kernel.h"

typedef struct {
    word *remainder, *cofactor;
    size_t remainder_length, cofactor_length;
} euclid_row;

static void add_multiple(word *a, word factor, const word *b, size_t length, const modulus *m) {
    for (size_t k = 0; k < length; k += LANES) m->dot.scalars(a + k, a + k, &factor, 0, b + k, 0, 1, m);
}

/* Euclid's algorithm on master and f. It stops at the first cofactor of f with `wanted`
 * coefficients or more; with wanted = 0 it gives the one before the largest quotient.
 * `gap` is the degree of that quotient. */
int find_denominator(word *out, size_t *length, size_t *gap, const word *master, const word *f,
                     size_t count, size_t wanted, const modulus *m) {
    const size_t size = count + 1 + LANES;
    word *memory = new_words(4 * size);
    if (!memory) return -1;
    euclid_row old = {memory, memory + size, count + 1, 0};
    euclid_row new = {memory + 2 * size, memory + 3 * size, count, 1};
    memcpy(old.remainder, master, (count + 1) * sizeof(word));
    memcpy(new.remainder, f, count * sizeof(word));
    new.cofactor[0] = 1;
    *gap = *length = 0;
    for (;;) {
        while (new.remainder_length && !new.remainder[new.remainder_length - 1]) new.remainder_length--;
        const size_t degree = old.remainder_length - new.remainder_length;
        const int reached = wanted && new.cofactor_length >= wanted;
        if (reached || (!wanted && degree > *gap)) {
            *gap = degree, *length = new.cofactor_length;
            memcpy(out, new.cofactor, new.cofactor_length * sizeof(word));
        }
        if (reached || !new.remainder_length) break;
        const word factor = negate_mod(invert_mod(new.remainder[new.remainder_length - 1], m), m);
        for (size_t k = degree + 1; k-- > 0;) {
            const word q = mul_mod(old.remainder[k + new.remainder_length - 1], factor, m);
            add_multiple(old.remainder + k, q, new.remainder, new.remainder_length, m);
            add_multiple(old.cofactor + k, q, new.cofactor, new.cofactor_length, m);
        }
        old.remainder_length = new.remainder_length - 1;
        old.cofactor_length = new.cofactor_length + degree;
        const euclid_row swapped = old;
        old = new, new = swapped;
    }
    free(memory);
    return 0;
}
