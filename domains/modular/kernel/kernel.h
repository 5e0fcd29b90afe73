/* The word-size kernel: arithmetic modulo a prime, on LANES points at once.
 *
 * Every residue is a word in [0, p). All heavy work is a sum of products with one
 * reduction at its end, so a processor needs only the functions of a `unit`.
 * Routines that allocate return 0, or -1 when memory runs out. */
#ifndef ORESMITH_KERNEL_H
#define ORESMITH_KERNEL_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define LANES 32
#define VECTOR_PRIMES (UINT64_C(1) << 50) /* The vector units take the primes below this, */
#define ALL_PRIMES (UINT64_C(1) << 63)    /* and plain C the rest. */

typedef uint64_t word;
typedef unsigned __int128 wide;
typedef struct modulus modulus;

/* out[l] = start[l] + sum of a[k*a_step (+ l)] * b[k*b_step + l] over k < count, for l < LANES.
 * `start` may be NULL for zero, and `out` may be any of the inputs. */
typedef void dot_function(word *out, const word *start, const word *a, size_t a_step,
                          const word *b, size_t b_step, size_t count, const modulus *m);

typedef struct {
    const char *name;
    dot_function *scalars; /* a holds one word for each k */
    dot_function *vectors; /* a holds LANES words for each k */
    void (*butterfly)(word *a, word *b, size_t count, word p); /* (a, b) = (a + b, a - b) */
    /* out[l] = the sum of a[k] * b[k*LANES + l] over k < count, unreduced; all are below 2^50. */
    void (*sums)(wide *out, const word *a, const word *b, size_t count);
} unit;

struct modulus {
    word p;
    double reciprocal;
    unit dot;
};

/* units.c: the units that this processor has, best first; the last is plain C. */
int available_units(unit units[3]);

static inline word add_mod(word a, word b, const modulus *m) {
    return a + b >= m->p ? a + b - m->p : a + b;
}

static inline word negate_mod(word a, const modulus *m) { return a ? m->p - a : 0; }

static inline word mul_mod(word a, word b, const modulus *m) {
    if (m->p >= VECTOR_PRIMES) return (word)((wide)a * b % m->p);
    /* The quotient is below 2^50, so three roundings leave it off by one at most. */
    word q = (word)(int64_t)((double)(int64_t)a * (double)(int64_t)b * m->reciprocal);
    int64_t p = (int64_t)m->p, r = (int64_t)(a * b - q * m->p);
    r += r < 0 ? p : 0;
    return (word)(r >= p ? r - p : r);
}

static inline void mul_lanes(word *out, const word *a, const word *b, const modulus *m) {
    m->dot.vectors(out, NULL, a, 0, b, 0, 1, m);
}

static inline void fill_lanes(word *out, word value) {
    for (int l = 0; l < LANES; l++) out[l] = value;
}

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }

static inline size_t whole_lanes(size_t count) { return (count + LANES - 1) / LANES * LANES; }

/* Load the `left` remaining words, at most LANES, and repeat the first in the other lanes. */
static inline void load_lanes(word *out, const word *from, size_t left) {
    for (size_t l = 0; l < LANES; l++) out[l] = from[l < left ? l : 0];
}

/* scalars.c */
word *raw_words(size_t count); /* aligned; release with free */
word *new_words(size_t count); /* and zeroed too */
word invert_mod(word a, const modulus *m);
void invert_all(word *out, const word *a, size_t count, const modulus *m);
void scale_words(word *out, const word *a, word factor, size_t count, const modulus *m);
int are_paired(const word *points, size_t count, const modulus *m);
word inner_product(const word *a, const word *b, size_t count, const modulus *m);

/* solve.c */
int solve_at_points(word *out, const word *coefficients, const word *offsets, size_t height,
                    size_t rank, size_t extra, const word *points, size_t count, const modulus *m);

/* polynomials.c */
int evaluate(word *out, const word *coefficients, size_t length, size_t width, const word *points,
             size_t count, const modulus *m);
int make_nodes(word *weights, word *master, const word *points, size_t count, const modulus *m);
int interpolate(word *out, const word *values, size_t width, const word *points,
                const word *weights, const word *master, size_t count, const modulus *m);

/* euclid.c */
int find_denominator(word *out, size_t *length, size_t *gap, const word *master, const word *f,
                     size_t count, size_t wanted, const modulus *m);

/* integers.c */
int reduce_integers(word *out, const word *limbs, size_t width, const word *positions,
                    size_t count, const modulus *m);

/* lift.c: the Chinese remainder theorem, as `flint_kernel.lift` describes it. */
#define BINARY_BYTES 6                        /* A digit has so many bytes, */
#define DECIMAL_PLACES 15                     /* or so many decimal places. */
typedef struct {
    const word **images;
    modulus *moduli;
    const word *factors, *table, *positions;
    size_t primes, digits, count, offset;
} lifting;

/* Both return how much they wrote, or SIZE_MAX when memory runs out. */
size_t lift_to_bytes(unsigned char *out, word *indices, size_t *bits, const lifting *task);
size_t lift_to_text(char *out, const char *names, const word *ends, const lifting *task);

#endif
