/* Small helpers that work a word at a time. */
#include "kernel.h"

word *raw_words(size_t count) {
    void *memory;
    return count > SIZE_MAX / 16 || posix_memalign(&memory, 64, (count + 1) * sizeof(word)) ? NULL : memory;
}

word *new_words(size_t count) {
    word *memory = raw_words(count);
    return memory ? memset(memory, 0, (count + 1) * sizeof(word)) : NULL;
}

word invert_mod(word a, const modulus *m) {
    word r0 = m->p, r1 = a, t0 = 0, t1 = 1; /* The t are signed, in two's complement. */
    while (r1) {
        word q = r0 / r1, r = r0 - q * r1, t = t0 - q * t1;
        r0 = r1, r1 = r, t0 = t1, t1 = t;
    }
    return (int64_t)t0 < 0 ? t0 + m->p : t0;
}

/* Montgomery's trick: one inversion for all. Zero stays zero; `out` must not be `a`. */
void invert_all(word *out, const word *a, size_t count, const modulus *m) {
    word product = 1;
    for (size_t i = 0; i < count; i++) {
        out[i] = a[i] ? product : 0;
        if (a[i]) product = mul_mod(product, a[i], m);
    }
    product = invert_mod(product, m);
    for (size_t i = count; i-- > 0;)
        if (a[i]) {
            out[i] = mul_mod(out[i], product, m);
            product = mul_mod(product, a[i], m);
        }
}

word inner_product(const word *a, const word *b, size_t count, const modulus *m) {
    word lanes[LANES], total = 0;
    m->dot.vectors(lanes, NULL, a, LANES, b, LANES, count / LANES, m);
    for (int l = 0; l < LANES; l++) total = add_mod(total, lanes[l], m);
    for (size_t i = count / LANES * LANES; i < count; i++)
        total = add_mod(total, mul_mod(a[i], b[i], m), m);
    return total;
}

void scale_words(word *out, const word *a, word factor, size_t count, const modulus *m) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) m->dot.scalars(out + i, NULL, &factor, 0, a + i, 0, 1, m);
    for (; i < count; i++) out[i] = mul_mod(a[i], factor, m);
}

/* Whether the points are a, -a, b, -b, ...: then one step of a Fourier transform halves the work. */
int are_paired(const word *points, size_t count, const modulus *m) {
    for (size_t i = 0; i + 1 < count; i += 2)
        if (points[i] + points[i + 1] != m->p) return 0;
    return count && count % 2 == 0;
}
