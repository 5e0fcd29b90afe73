/* Evaluating a polynomial matrix and solving it, at many points at once. */
#include "kernel.h"

#define MOST_BLOCKS 8          /* Blocks of LANES points that share an inversion, */
#define CACHE_WORDS (1u << 16) /* as long as their matrices stay in the cache. */

typedef struct {
    size_t height, rank, width, blocks;
    word *cells;    /* [block][row][column][lane] */
    word *inverses; /* [pivot][block][lane]: minus the inverse of the pivot */
    word determinant[MOST_BLOCKS][LANES];
} batch;

static word *cell(const batch *s, size_t block, size_t i, size_t j) {
    return s->cells + ((block * s->height + i) * s->width + j) * LANES;
}

static word *inverse(const batch *s, size_t k, size_t block) {
    return s->inverses + (k * MOST_BLOCKS + block) * LANES;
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

/* Write one block's kernel vectors. A point where a spare row does not vanish gives zeros. */
static void substitute(batch *s, size_t block, word *out, size_t left, const modulus *m) {
    const size_t rank = s->rank, extra = s->width - rank, size = 1 + extra * rank;
    word *determinant = s->determinant[block], value[LANES];
    for (size_t i = rank; i < s->height; i++)
        for (size_t j = rank; j < s->width; j++) {
            eliminate(s, block, i, j, rank, m);
            for (int l = 0; l < LANES; l++)
                if (cell(s, block, i, j)[l]) determinant[l] = 0;
        }
    for (size_t l = 0; l < least(left, LANES); l++) out[l * size] = determinant[l];
    for (size_t j = rank; j < s->width; j++)
        for (size_t k = rank; k-- > 0;) {
            word *x = cell(s, block, k, j);
            if (k + 1 < rank)
                m->dot.vectors(x, x, cell(s, block, k, k + 1), LANES, cell(s, block, k + 1, j),
                               s->width * LANES, rank - k - 1, m);
            mul_lanes(x, x, inverse(s, k, block), m);
            mul_lanes(value, x, determinant, m);
            for (size_t l = 0; l < least(left, LANES); l++)
                out[l * size + 1 + (j - rank) * rank + k] = value[l];
        }
}

int solve_at_points(word *out, const word *coefficients, const word *offsets, size_t height,
                    size_t rank, size_t extra, const word *points, size_t count, const modulus *m) {
    const size_t entries = height * (rank + extra), size = 1 + extra * rank;
    const size_t most = least(MOST_BLOCKS, 1 + CACHE_WORDS / (entries * LANES));
    size_t length = 2;
    for (size_t e = 0; e < entries; e++)
        if (offsets[e + 1] - offsets[e] > length) length = offsets[e + 1] - offsets[e];
    batch s = {.height = height, .rank = rank, .width = rank + extra};
    word *powers = new_words((length + most * entries + rank * MOST_BLOCKS) * LANES);
    if (!powers) return -1;
    s.cells = powers + length * LANES;
    s.inverses = s.cells + most * entries * LANES;
    fill_lanes(powers, 1);
    for (size_t first = 0; first < count; first += most * LANES) {
        s.blocks = least(most, whole_lanes(count - first) / LANES);
        for (size_t block = 0; block < s.blocks; block++) {
            const size_t at = first + block * LANES;
            load_lanes(powers + LANES, points + at, count - at);
            for (size_t k = 2; k < length; k++)
                mul_lanes(powers + k * LANES, powers + k / 2 * LANES, powers + (k - k / 2) * LANES, m);
            for (size_t e = 0; e < entries; e++)
                m->dot.scalars(cell(&s, block, 0, e), NULL, coefficients + offsets[e], 1, powers,
                               LANES, offsets[e + 1] - offsets[e], m);
            fill_lanes(s.determinant[block], 1);
        }
        decompose(&s, m);
        for (size_t block = 0; block < s.blocks; block++) {
            const size_t at = first + block * LANES;
            substitute(&s, block, out + at * size, count - at, m);
        }
    }
    free(powers);
    return 0;
}
