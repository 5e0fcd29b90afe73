/* From long integers to residues. A long integer is `width` words in two's complement. */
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
