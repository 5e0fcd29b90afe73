/* Sums of products on LANES points, for each kind of processor. */
#include "kernel.h"

#define INLINE static inline __attribute__((always_inline))

/* So many products of 50-bit residues are summed between two reductions. */
#define RUN 512

/* Reduce a sum of up to RUN products, given its low word and its value as a double.
 * The first quotient is below 2^60 and off by less than 2^10, so the rest fits a word. */
INLINE word reduce_sum(word low, double value, const modulus *m) {
    int64_t p = (int64_t)m->p;
    int64_t r = (int64_t)(low - (word)(int64_t)(value * m->reciprocal) * m->p);
    r -= (int64_t)((double)r * m->reciprocal) * p;
    r += r < 0 ? p : 0;
    r += r < 0 ? p : 0;
    return (word)(r >= p ? r - p : r);
}

INLINE word reduce_wide(wide sum, const modulus *m) {
    if (m->p >= VECTOR_PRIMES) return (word)(sum % m->p);
    double value = (double)(int64_t)(sum >> 52) * 0x1p52 + (double)(int64_t)(sum & ((1ULL << 52) - 1));
    return reduce_sum((word)sum, value, m);
}

INLINE void dot_plain(word *out, const word *start, const word *a, size_t a_step, const word *b,
                      size_t b_step, size_t count, const modulus *m, const size_t lane) {
    const size_t run = m->p < VECTOR_PRIMES ? RUN : m->p >> 61 ? 3 : 63;
    word result[LANES];
    for (size_t l = 0; l < LANES; l += 2) {
        word r0 = start ? start[l] : 0, r1 = start ? start[l + 1] : 0;
        for (size_t first = 0; first < count; first += run) {
            wide s0 = r0, s1 = r1;
            for (size_t k = first; k < least(count, first + run); k++) {
                s0 += (wide)a[k * a_step + lane * l] * b[k * b_step + l];
                s1 += (wide)a[k * a_step + lane * (l + 1)] * b[k * b_step + l + 1];
            }
            r0 = reduce_wide(s0, m), r1 = reduce_wide(s1, m);
        }
        result[l] = r0, result[l + 1] = r1;
    }
    memcpy(out, result, sizeof result);
}

/* Written without branches, so that the compiler vectorises it for each unit. */
INLINE void butterfly(word *restrict a, word *restrict b, size_t count, word p) {
    for (size_t i = 0; i < count; i++) {
        const word sum = a[i] + b[i] - p, difference = a[i] - b[i];
        a[i] = sum + (p & -(sum >> 63));
        b[i] = difference + (p & -(difference >> 63));
    }
}

#define DEFINE_UNIT(name, attributes)                                                             \
    attributes static void name##_scalars(word *out, const word *start, const word *a, size_t as, \
                                          const word *b, size_t bs, size_t n, const modulus *m) { \
        dot_##name(out, start, a, as, b, bs, n, m, 0);                                            \
    }                                                                                             \
    attributes static void name##_vectors(word *out, const word *start, const word *a, size_t as, \
                                          const word *b, size_t bs, size_t n, const modulus *m) { \
        dot_##name(out, start, a, as, b, bs, n, m, 1);                                            \
    }                                                                                             \
    attributes static void name##_butterfly(word *a, word *b, size_t count, word p) {             \
        butterfly(a, b, count, p);                                                                \
    }

DEFINE_UNIT(plain, )

static void plain_sums(wide *out, const word *a, const word *b, size_t count) {
    for (size_t l = 0; l < LANES; l += 2) {
        wide s0 = 0, s1 = 0;
        for (size_t k = 0; k < count; k++)
            s0 += (wide)a[k] * b[k * LANES + l], s1 += (wide)a[k] * b[k * LANES + l + 1];
        out[l] = s0, out[l + 1] = s1;
    }
}

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

#define IFMA __attribute__((target("avx512f,avx512dq,avx512ifma")))
#define AVX2 __attribute__((target("avx2,fma")))

/* `reduce_sum` for high * 2^52 + low. */
IFMA INLINE __m512i reduce_ifma(__m512i low, __m512i high, __m512i p, __m512d reciprocal) {
    __m512d value = _mm512_fmadd_pd(_mm512_cvtepi64_pd(high), _mm512_set1_pd(0x1p52),
                                    _mm512_cvtepi64_pd(low));
    __m512i q = _mm512_cvttpd_epi64(_mm512_mul_pd(value, reciprocal));
    __m512i r = _mm512_add_epi64(low, _mm512_slli_epi64(high, 52));
    r = _mm512_sub_epi64(r, _mm512_mullo_epi64(q, p));
    q = _mm512_cvt_roundpd_epi64(_mm512_mul_pd(_mm512_cvtepi64_pd(r), reciprocal),
                                 _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    r = _mm512_sub_epi64(r, _mm512_mullo_epi64(q, p));
    return _mm512_min_epu64(r, _mm512_add_epi64(r, p));
}

IFMA INLINE void dot_ifma(word *out, const word *start, const word *a, size_t a_step, const word *b,
                          size_t b_step, size_t count, const modulus *m, const int lane) {
    const __m512i p = _mm512_set1_epi64((long long)m->p);
    const __m512d reciprocal = _mm512_set1_pd(m->reciprocal);
    __m512i low[4], high[4];
    for (int v = 0; v < 4; v++)
        low[v] = start ? _mm512_loadu_si512(start + 8 * v) : _mm512_setzero_si512();
    for (size_t first = 0; first < count; first += RUN) {
        for (int v = 0; v < 4; v++) high[v] = _mm512_setzero_si512();
        for (size_t k = first; k < least(count, first + RUN); k++)
            for (int v = 0; v < 4; v++) {
                __m512i x = lane ? _mm512_loadu_si512(a + k * a_step + 8 * v)
                                 : _mm512_set1_epi64((long long)a[k * a_step]);
                __m512i y = _mm512_loadu_si512(b + k * b_step + 8 * v);
                low[v] = _mm512_madd52lo_epu64(low[v], x, y);
                high[v] = _mm512_madd52hi_epu64(high[v], x, y);
            }
        for (int v = 0; v < 4; v++) low[v] = reduce_ifma(low[v], high[v], p, reciprocal);
    }
    for (int v = 0; v < 4; v++) _mm512_storeu_si512(out + 8 * v, low[v]);
}

DEFINE_UNIT(ifma, IFMA)

IFMA static void ifma_sums(wide *out, const word *a, const word *b, size_t count) {
    memset(out, 0, LANES * sizeof(wide));
    for (size_t first = 0; first < count; first += RUN) {
        __m512i low[4], high[4];
        word lows[LANES], highs[LANES];
        for (int v = 0; v < 4; v++) low[v] = high[v] = _mm512_setzero_si512();
        for (size_t k = first; k < least(count, first + RUN); k++)
            for (int v = 0; v < 4; v++) {
                __m512i x = _mm512_set1_epi64((long long)a[k]), y = _mm512_loadu_si512(b + k * LANES + 8 * v);
                low[v] = _mm512_madd52lo_epu64(low[v], x, y);
                high[v] = _mm512_madd52hi_epu64(high[v], x, y);
            }
        for (int v = 0; v < 4; v++) {
            _mm512_storeu_si512(lows + 8 * v, low[v]);
            _mm512_storeu_si512(highs + 8 * v, high[v]);
        }
        for (int l = 0; l < LANES; l++) out[l] += ((wide)highs[l] << 52) + lows[l];
    }
}

AVX2 INLINE __m256d as_doubles(__m256i residues) {
    const __m256d two52 = _mm256_set1_pd(0x1p52);
    return _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(residues), two52), two52);
}

/* Two fused multiplications split x*y exactly into high * 2^51 + low. Each part is left in
 * the mantissa of a double with a fixed exponent, so the bit patterns add up as integers. */
AVX2 INLINE void dot_avx2(word *out, const word *start, const word *a, size_t a_step, const word *b,
                          size_t b_step, size_t count, const modulus *m, const int lane) {
    const __m256d upper = _mm256_set1_pd(0x1p103), both = _mm256_set1_pd(0x1p103 + 0x3p51);
    const word upper_bits = UINT64_C(0x4660000000000000), lower_bits = UINT64_C(0x4338000000000000);
    word result[LANES], lows[16], highs[16];
    for (int l = 0; l < LANES; l++) result[l] = start ? start[l] : 0;
    for (size_t first = 0; first < count; first += RUN)
        for (int half = 0; half < LANES; half += 16) {
            const size_t run = least(count - first, RUN);
            __m256i low[4], high[4];
            for (int v = 0; v < 4; v++) low[v] = high[v] = _mm256_setzero_si256();
            for (size_t k = first; k < first + run; k++)
                for (int v = 0; v < 4; v++) {
                    const size_t at = (size_t)(half + 4 * v);
                    __m256d x = as_doubles(lane ? _mm256_loadu_si256((const void *)(a + k * a_step + at))
                                                : _mm256_set1_epi64x((long long)a[k * a_step]));
                    __m256d y = as_doubles(_mm256_loadu_si256((const void *)(b + k * b_step + at)));
                    __m256d top = _mm256_fmadd_pd(x, y, upper);
                    __m256d rest = _mm256_fmadd_pd(x, y, _mm256_sub_pd(both, top));
                    high[v] = _mm256_add_epi64(high[v], _mm256_castpd_si256(top));
                    low[v] = _mm256_add_epi64(low[v], _mm256_castpd_si256(rest));
                }
            for (int v = 0; v < 4; v++) {
                _mm256_storeu_si256((void *)(lows + 4 * v), low[v]);
                _mm256_storeu_si256((void *)(highs + 4 * v), high[v]);
            }
            for (int l = 0; l < 16; l++) {
                word h = highs[l] - run * upper_bits, r = lows[l] - run * lower_bits + result[half + l];
                double value = (double)(int64_t)h * 0x1p51 + (double)(int64_t)r;
                result[half + l] = reduce_sum((h << 51) + r, value, m);
            }
        }
    memcpy(out, result, sizeof result);
}

DEFINE_UNIT(avx2, AVX2)
#endif

int available_units(unit units[3]) {
    int count = 0;
#if defined(__x86_64__) && defined(__GNUC__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512dq"))
        units[count++] = (unit){"avx512-ifma", ifma_scalars, ifma_vectors, ifma_butterfly, ifma_sums};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        units[count++] = (unit){"avx2", avx2_scalars, avx2_vectors, avx2_butterfly, plain_sums};
#endif
    units[count++] = (unit){"plain", plain_scalars, plain_vectors, plain_butterfly, plain_sums};
    return count;
}
