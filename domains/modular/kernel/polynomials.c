/* Evaluation and interpolation, for vectors of polynomials.
 * Coefficients are laid out as [power][entry], and values as [point][entry]. */
#include "kernel.h"

#define GROUP 128 /* entries interpolated together */
#define FOLDED 40 /* the fewest points that are worth folding */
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

/* The master polynomial of the points +-a is that of the a^2, at x^2. */
static int make_paired_nodes(word *weights, word *master, const word *points, size_t half, const modulus *m) {
    word *squares = new_words(3 * half);
    if (!squares) return -1;
    word *doubled = squares + half, *inverses = doubled + half;
    for (size_t i = 0; i < half; i++) {
        squares[i] = mul_mod(points[2 * i], points[2 * i], m);
        doubled[i] = add_mod(points[2 * i], points[2 * i], m);
    }
    invert_all(inverses, doubled, half, m);
    const int failed = make_nodes(weights, master, squares, half, m);
    for (size_t i = half; !failed && i-- > 0;) {
        master[2 * i + 2] = master[i + 1], master[2 * i + 1] = 0;
        weights[2 * i] = mul_mod(weights[i], inverses[i], m);
        weights[2 * i + 1] = negate_mod(weights[2 * i], m);
    }
    free(squares);
    return failed;
}

/* master = the product of the x - a, and weights = 1 / master'(a), over the points a. */
int make_nodes(word *weights, word *master, const word *points, size_t count, const modulus *m) {
    if (are_paired(points, count, m)) return make_paired_nodes(weights, master, points, count / 2, m);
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
static int lagrange(word *out, const word *values, size_t width, const word *points,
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

/* For paired points, u/(x - a) + v/(x + a) = (a(u - v) + (u + v)x)/(x^2 - a^2). So the even and
 * the odd coefficients make a problem with half the points and twice the width, whose answer
 * has the very layout of the whole one. */
int interpolate(word *out, const word *values, size_t width, const word *points,
                const word *weights, const word *master, size_t count, const modulus *m) {
    if (count < FOLDED || !are_paired(points, count, m))
        return lagrange(out, values, width, points, weights, master, count, m);
    word *folded = new_words(count * width + 3 * count + 1);
    if (!folded) return -1;
    word *x = folded + count * width, *ones = x + count, *product = ones + count;
    memcpy(x, points, count * sizeof(word));
    memcpy(product, master, (count + 1) * sizeof(word));
    for (size_t i = 0; i < count; i++) {
        scale_words(folded + i * width, values + i * width, weights[i], width, m);
        ones[i] = 1;
    }
    for (; count >= FOLDED && are_paired(x, count, m); count /= 2, width *= 2)
        for (size_t i = 0; i < count / 2; i++) {
            word *u = folded + 2 * i * width, *v = u + width;
            m->dot.butterfly(u, v, width, m->p);
            memcpy(out, u, width * sizeof(word));
            scale_words(u, v, x[2 * i], width, m);
            memcpy(v, out, width * sizeof(word));
            x[i] = mul_mod(x[2 * i], x[2 * i], m);
            product[i + 1] = product[2 * i + 2];
        }
    const int failed = lagrange(out, folded, width, x, ones, product, count, m);
    free(folded);
    return failed;
}
