/* Evaluation, interpolation and rational reconstruction, for vectors of polynomials.
 * Coefficients are laid out as [power][entry], and values as [point][entry]. */
#include "kernel.h"

#define GROUP 128 /* entries interpolated together */
#define PANEL 128 /* points whose powers stay in the first cache */

static void evaluate_one(word *out, const word *coefficients, size_t length, const word *points,
                         size_t count, const modulus *m) {
    for (size_t first = 0; first < count; first += LANES) {
        word x[LANES], value[LANES] = {0}, constant[LANES];
        load_lanes(x, points + first, count - first);
        for (size_t k = length; k-- > 0;) {
            fill_lanes(constant, coefficients[k]);
            m->dot.vectors(value, constant, value, 0, x, 0, 1, m);
        }
        memcpy(out + first, value, least(LANES, count - first) * sizeof(word));
    }
}

int evaluate(word *out, const word *coefficients, size_t length, size_t width, const word *points,
             size_t count, const modulus *m) {
    if (width == 1) {
        evaluate_one(out, coefficients, length, points, count, m);
        return 0;
    }
    word *panel = new_words((LANES + count) * length), value[LANES];
    if (!panel) return -1;
    word *powers = panel + LANES * length;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < length; k++)
            powers[i * length + k] = k ? mul_mod(powers[i * length + k - 1], points[i], m) : 1;
    for (size_t first = 0; first < width; first += LANES) {
        const size_t bytes = least(LANES, width - first) * sizeof(word);
        size_t used = 0;
        for (size_t k = 0; k < length; k++) {
            word any = 0;
            memcpy(panel + k * LANES, coefficients + k * width + first, bytes);
            for (int l = 0; l < LANES; l++) any |= panel[k * LANES + l];
            if (any) used = k + 1;
        }
        for (size_t i = 0; i < count; i++) {
            m->dot.scalars(value, NULL, powers + i * length, 1, panel, LANES, used, m);
            memcpy(out + i * width + first, value, bytes);
        }
    }
    free(panel);
    return 0;
}

/* master = the product of the x - a, and weights = 1 / master'(a), over the points a. */
int make_nodes(word *weights, word *master, const word *points, size_t count, const modulus *m) {
    const size_t size = whole_lanes(count + 1) + LANES;
    word *memory = new_words(3 * size);
    if (!memory) return -1;
    word *product = memory + 1, *slope = memory + size, *values = slope + size;
    product[0] = 1;
    for (size_t i = 0; i < count; i++) {
        const word root = negate_mod(points[i], m);
        for (size_t k = whole_lanes(i + 2); k > 0; k -= LANES)
            m->dot.scalars(product + k - LANES, product + k - LANES - 1, &root, 0,
                           product + k - LANES, 0, 1, m);
    }
    memcpy(master, product, (count + 1) * sizeof(word));
    for (size_t k = 0; k < count; k++) slope[k] = mul_mod(master[k + 1], (k + 1) % m->p, m);
    evaluate_one(values, slope, count, points, count, m);
    invert_all(weights, values, count, m);
    free(memory);
    return 0;
}

/* sums[e][j] = the sum of weight * value[e] * a^j over the points a, for j < count. */
static void add_power_sums(word *sums, word *scratch, const word *values, size_t width,
                           const size_t *entries, size_t taken, const word *points,
                           const word *weights, size_t count, const modulus *m) {
    const size_t size = whole_lanes(count);
    word *panel = scratch, *strides = panel + PANEL * LANES, *columns = strides + PANEL;
    for (size_t first = 0; first < count; first += PANEL) {
        const size_t rows = least(PANEL, count - first);
        for (size_t block = 0; block < rows; block += LANES) {
            word x[LANES], power[LANES];
            load_lanes(x, points + first + block, rows - block);
            load_lanes(power, weights + first + block, rows - block);
            for (size_t j = 0; j < LANES; j++) {
                for (size_t l = 0; l < LANES; l++) panel[(block + l) * LANES + j] = power[l];
                mul_lanes(power, power, x, m);
            }
            for (int exponent = 1; exponent < LANES; exponent *= 2) mul_lanes(x, x, x, m);
            memcpy(strides + block, x, sizeof x);
        }
        for (size_t i = 0; i < rows; i++)
            for (size_t e = 0; e < taken; e++)
                columns[e * PANEL + i] = values[(first + i) * width + entries[e]];
        for (size_t j = 0; j < size; j += LANES) {
            for (size_t i = 0; j && i < rows; i++)
                m->dot.scalars(panel + i * LANES, NULL, strides + i, 0, panel + i * LANES, 0, 1, m);
            for (size_t e = 0; e < taken; e++)
                m->dot.scalars(sums + e * size + j, sums + e * size + j, columns + e * PANEL, 1,
                               panel, LANES, rows, m);
        }
    }
}

/* Lagrange's formula by power sums: f is the polynomial part of master * sum(sums[j] / x^(j+1)). */
int interpolate(word *out, const word *values, size_t width, const word *points,
                const word *weights, const word *master, size_t count, const modulus *m) {
    const size_t size = whole_lanes(count), group = least(GROUP, width);
    word *sums = new_words((group + 1) * size + LANES + PANEL * (LANES + 1 + group) + width);
    if (!sums) return -1;
    word *padded = sums + group * size, *scratch = padded + size + LANES;
    word *occurs = scratch + PANEL * (LANES + 1 + group), value[LANES];
    memcpy(padded, master + 1, count * sizeof(word));
    memset(out, 0, count * width * sizeof(word));
    for (size_t i = 0; i < count; i++)
        for (size_t e = 0; e < width; e++) occurs[e] |= values[i * width + e];
    for (size_t next = 0; next < width;) {
        size_t entries[GROUP], taken = 0;
        for (; next < width && taken < group; next++)
            if (occurs[next]) entries[taken++] = next;
        memset(sums, 0, taken * size * sizeof(word));
        add_power_sums(sums, scratch, values, width, entries, taken, points, weights, count, m);
        for (size_t e = 0; e < taken; e++) {
            size_t zeros = 0;
            while (zeros < count && !sums[e * size + zeros]) zeros++;
            for (size_t k = 0; k < count - zeros; k += LANES) {
                m->dot.scalars(value, NULL, sums + e * size + zeros, 1, padded + zeros + k, 1,
                               count - zeros - k, m);
                for (size_t l = 0; l < least(LANES, count - zeros - k); l++)
                    out[(k + l) * width + entries[e]] = value[l];
            }
        }
    }
    free(sums);
    return 0;
}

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
