/* Between long integers and residues. A long integer is `width` words in two's complement. */
#include "kernel.h"

int reduce_integers(word *out, const word *limbs, size_t width, const word *positions,
                    size_t count, const modulus *m) {
    word *powers = new_words(2 * width + 1);
    if (!powers) return -1;
    powers[0] = 1;
    for (size_t k = 1; k <= 2 * width; k++)
        powers[k] = mul_mod(powers[k - 1], (UINT64_C(1) << 32) % m->p, m);
    for (size_t i = 0; i < count; i++, limbs += width) {
        wide sum = limbs[width - 1] >> 63 ? negate_mod(powers[2 * width], m) : 0;
        for (size_t k = 0; k < width; k++)
            sum += (wide)(uint32_t)limbs[k] * powers[2 * k] + (wide)(limbs[k] >> 32) * powers[2 * k + 1];
        out[positions[i]] = (word)(sum % m->p);
    }
    free(powers);
    return 0;
}

static size_t magnitude_bits(const word *limbs, size_t width) {
    const word sign = limbs[width - 1] >> 63 ? ~(word)0 : 0;
    while (width && limbs[width - 1] == sign) width--;
    return width ? 64 * width - (size_t)__builtin_clzll(limbs[width - 1] ^ sign) : 0;
}

/* The Chinese remainder theorem. With M the product of the primes and u = image * factor mod p,
 * the result is sum(u * M/p) - round(sum(u/p)) * M. `cofactors` is [limb][prime], with -M last.
 * The `found` nonzero results go to `out`, and their positions to out + count * width.
 * Every result is at most 2^bits in size. Primes below 2^50 and fewer than 2^14 keep sums wide. */
int lift_integers(word *out, size_t *found, size_t *bits, const word *const *images, size_t first, size_t count,
                  const modulus *moduli, const word *factors, size_t primes, const word *cofactors,
                  size_t width) {
    word *u = new_words(primes + 1);
    if (!u) return -1;
    word *positions = out + count * width;
    *found = *bits = 0;
    for (size_t at = first; at < first + count; at++) {
        double turns = 0.5;
        word any = 0;
        for (size_t i = 0; !any && i < primes; i++) any = images[i][at];
        if (!any) continue;
        for (size_t i = 0; i < primes; i++) {
            u[i] = mul_mod(images[i][at], factors[i], moduli + i);
            turns += (double)(int64_t)u[i] * moduli[i].reciprocal;
        }
        u[primes] = (word)turns;
        wide carry = 0;
        for (size_t k = 0; k < width; k++) {
            const word *row = cofactors + k * (primes + 1);
            wide even = 0, odd = primes % 2 ? 0 : (wide)u[primes] * row[primes];
            for (size_t i = 0; i < primes; i += 2) even += (wide)u[i] * row[i], odd += (wide)u[i + 1] * row[i + 1];
            carry += even + odd;
            out[k] = (word)carry;
            carry >>= 64;
        }
        const size_t size = magnitude_bits(out, width);
        if (size > *bits) *bits = size;
        positions[(*found)++] = at;
        out += width;
    }
    free(u);
    return 0;
}
