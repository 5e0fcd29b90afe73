/* Evaluating a polynomial matrix and solving it, at many points at once. */
#include "kernel.h"

#define MOST_BLOCKS 8          /* Blocks of LANES points that share an inversion, */
#define CACHE_WORDS (1u << 16) /* as long as their matrices stay in the cache. */
#define PAIRED_LENGTH 10       /* Entries longer than this gain from points in pairs. */

typedef struct {
    size_t height, rank, width, blocks;
    word *cells;    /* [block][row][column][lane] */
    word *inverses; /* [pivot][block][lane]: minus the inverse of the pivot */
    word *scales;   /* [block][rank + 1][lane] */
    word determinant[MOST_BLOCKS][LANES];
} batch;

static word *cell(const batch *s, size_t block, size_t i, size_t j) {
    return s->cells + ((block * s->height + i) * s->width + j) * LANES;
}

static word *inverse(const batch *s, size_t k, size_t block) {
    return s->inverses + (k * MOST_BLOCKS + block) * LANES;
}

/* Where entry number e is evaluated to: the matrix by rows, and then the scales. */
static word *entry(const batch *s, size_t block, size_t e) {
    const size_t cells = s->height * s->width;
    return e < cells ? cell(s, block, 0, e) : s->scales + (block * (s->rank + 1) + e - cells) * LANES;
}

/* Apply the first `steps` eliminations to one cell. Below the diagonal stands minus L. */
static void eliminate(const batch *s, size_t block, size_t i, size_t j, size_t steps, const modulus *m) {
    word *target = cell(s, block, i, j);
    m->dot.vectors(target, target, cell(s, block, i, 0), LANES, cell(s, block, 0, j),
                   s->width * LANES, steps, m);
}

/* A zero pivot spoils its point: it zeroes the determinant, and is then taken for one. */
static void invert_pivots(batch *s, size_t k, const modulus *m) {
    word product[LANES], rest[LANES];
    fill_lanes(product, m->p - 1);
    for (size_t block = 0; block < s->blocks; block++) {
        word *pivot = cell(s, block, k, k);
        mul_lanes(s->determinant[block], s->determinant[block], pivot, m);
        for (int l = 0; l < LANES; l++) pivot[l] += !pivot[l];
        memcpy(inverse(s, k, block), product, sizeof product);
        mul_lanes(product, product, pivot, m);
    }
    invert_all(rest, product, LANES, m);
    for (int l = 0; l < LANES; l++) rest[l] = negate_mod(rest[l], m);
    for (size_t block = s->blocks; block-- > 0;) {
        mul_lanes(inverse(s, k, block), inverse(s, k, block), rest, m);
        mul_lanes(rest, rest, cell(s, block, k, k), m);
    }
}

/* Crout's LU without pivoting, so that every entry is one sum of products. */
static void decompose(batch *s, const modulus *m) {
    for (size_t k = 0; k < s->rank; k++) {
        for (size_t block = 0; block < s->blocks; block++)
            for (size_t j = k; j < s->width; j++) eliminate(s, block, k, j, k, m);
        invert_pivots(s, k, m);
        for (size_t block = 0; block < s->blocks; block++) {
            for (size_t i = k + 1; i < s->height; i++) eliminate(s, block, i, k, k, m);
            for (size_t i = k + 1; i < s->height; i++)
                mul_lanes(cell(s, block, i, k), cell(s, block, i, k), inverse(s, k, block), m);
        }
    }
}

/* Write one block's kernel vectors, `stride` words apart. An unlucky point gives zeros. */
static void substitute(batch *s, size_t block, word *out, size_t stride, size_t left, const modulus *m) {
    const size_t rank = s->rank, lanes = least(left, LANES);
    word *determinant = s->determinant[block], value[LANES];
    word *scales = s->scales + block * (rank + 1) * LANES;
    for (size_t i = rank; i < s->height; i++)
        for (size_t j = rank; j < s->width; j++) {
            eliminate(s, block, i, j, rank, m);
            for (int l = 0; l < LANES; l++)
                if (cell(s, block, i, j)[l]) determinant[l] = 0;
        }
    for (size_t i = 0; i < (rank + 1) * LANES; i++)
        if (!scales[i]) determinant[i % LANES] = 0;
    for (size_t k = 0; k <= rank; k++) mul_lanes(scales + k * LANES, scales + k * LANES, determinant, m);
    for (size_t l = 0; l < lanes; l++) out[l * stride] = scales[rank * LANES + l];
    for (size_t j = rank; j < s->width; j++)
        for (size_t k = rank; k-- > 0;) {
            word *x = cell(s, block, k, j);
            if (k + 1 < rank)
                m->dot.vectors(x, x, cell(s, block, k, k + 1), LANES, cell(s, block, k + 1, j),
                               s->width * LANES, rank - k - 1, m);
            mul_lanes(x, x, inverse(s, k, block), m);
            mul_lanes(value, x, scales + k * LANES, m);
            for (size_t l = 0; l < lanes; l++) out[l * stride + 1 + (j - rank) * rank + k] = value[l];
        }
}

/* Evaluate at the points in powers[1]. If `paired`, their negatives go to the next block. */
static void fill(batch *s, size_t block, int paired, word *powers, size_t length,
                 const word *coefficients, const word *offsets, const modulus *m) {
    const size_t step = paired ? 2 : 1, entries = s->height * s->width + s->rank + 1;
    for (size_t k = 2; k < length; k++)
        mul_lanes(powers + k * LANES, powers + k / 2 * LANES, powers + (k - k / 2) * LANES, m);
    for (size_t e = 0; e < entries; e++) {
        for (size_t odd = 0; odd < step; odd++)
            m->dot.scalars(entry(s, block + odd, e), NULL, coefficients + offsets[e] + odd, step,
                           powers + odd * LANES, step * LANES,
                           (offsets[e + 1] - offsets[e] + step - 1 - odd) / step, m);
        if (paired) m->dot.butterfly(entry(s, block, e), entry(s, block + 1, e), LANES, m->p);
    }
    for (size_t odd = 0; odd < step; odd++) fill_lanes(s->determinant[block + odd], 1);
}

int solve_at_points(word *out, const word *coefficients, const word *offsets, size_t height,
                    size_t rank, size_t extra, const word *points, size_t count, const modulus *m) {
    const size_t cells = height * (rank + extra), entries = cells + rank + 1, size = 1 + extra * rank;
    const size_t most = least(MOST_BLOCKS, 2 + CACHE_WORDS / (2 * cells * LANES) * 2);
    const int may_pair = offsets[entries] > PAIRED_LENGTH * entries && are_paired(points, count, m);
    size_t length = 2;
    for (size_t e = 0; e < entries; e++)
        if (offsets[e + 1] - offsets[e] > length) length = offsets[e + 1] - offsets[e];
    batch s = {.height = height, .rank = rank, .width = rank + extra};
    word *powers = raw_words((length + most * entries + rank * MOST_BLOCKS) * LANES);
    if (!powers) return -1;
    s.cells = powers + length * LANES;
    s.scales = s.cells + most * cells * LANES;
    s.inverses = s.cells + most * entries * LANES;
    fill_lanes(powers, 1);
    for (size_t first = 0; first < count; first += most * LANES) {
        size_t starts[MOST_BLOCKS], steps[MOST_BLOCKS];
        s.blocks = least(most, whole_lanes(count - first) / LANES);
        for (size_t block = 0, step; block < s.blocks; block += step) {
            const size_t at = first + block * LANES;
            step = may_pair && block + 1 < s.blocks ? 2 : 1;
            for (size_t l = 0; l < LANES; l++) powers[LANES + l] = points[least(at + l * step, count - 1)];
            fill(&s, block, step == 2, powers, length, coefficients, offsets, m);
            for (size_t odd = 0; odd < step; odd++) starts[block + odd] = at + odd, steps[block + odd] = step;
        }
        decompose(&s, m);
        for (size_t block = 0; block < s.blocks; block++) {
            const size_t at = starts[block], step = steps[block];
            substitute(&s, block, out + at * size, step * size, (count - at + step - 1) / step, m);
        }
    }
    free(powers);
    return 0;
}
