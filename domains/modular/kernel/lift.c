/* The Chinese remainder theorem, straight into binary or into decimal digits.
 *
 * With u = image * factor mod p, an integer is sum(u * M/p) - round(sum(u/p)) * M. The table
 * holds the digits of the M/p and of -M, so a change of base costs nothing more. */
#include "kernel.h"

#define BINARY_RADIX (UINT64_C(1) << (8 * BINARY_BYTES))
#define DECIMAL_RADIX UINT64_C(1000000000000000)

typedef struct {
    word *u, *digits;      /* [prime][lane] and [digit][lane] */
    size_t indices[LANES]; /* of the positions in the lanes */
    size_t used, next;
} block;

/* Take the next positions that are not zero in every image. Return whether there was one. */
static int gather(block *b, const lifting *task) {
    for (b->used = 0; b->used < LANES && b->next < task->count; b->next++) {
        const size_t at = task->positions[b->next] + task->offset;
        word any = 0;
        for (size_t i = 0; !any && i < task->primes; i++) any = task->images[i][at];
        if (any) b->indices[b->used++] = b->next;
    }
    double turns[LANES] = {0};
    for (size_t i = 0; b->used && i < task->primes; i++) {
        const modulus *m = task->moduli + i;
        word *u = b->u + i * LANES;
        for (size_t l = 0; l < b->used; l++) u[l] = task->images[i][task->positions[b->indices[l]] + task->offset];
        m->dot.scalars(u, NULL, task->factors + i, 0, u, 0, 1, m);
        for (int l = 0; l < LANES; l++) turns[l] += (double)(int64_t)u[l] * m->reciprocal;
    }
    for (int l = 0; l < LANES; l++) b->u[task->primes * LANES + l] = (word)(int64_t)(turns[l] + 0.5);
    return b->used > 0;
}

/* Return sum % 10^15 and leave the quotient, for a sum below 2^114. As 10^15 = 2^15 * 5^15,
 * this is long division by the 35-bit 5^15, in steps that fit a word. */
static inline word split_decimal(wide *sum) {
    const word five = DECIMAL_RADIX >> 15, low = (word)*sum, top = (word)(*sum >> 57);
    const word middle = (top % five) << 21 | (low >> 36 & 0x1fffff);
    const word bottom = (middle % five) << 21 | (low >> 15 & 0x1fffff);
    *sum = ((wide)(top / five) << 42) + ((middle / five) << 21) + bottom / five;
    return (bottom % five) << 15 | (low & 0x7fff);
}

/* The results modulo radix^digits; the upper half of that range is negative. */
static void carry(block *b, const lifting *task, int decimal) {
    wide sums[LANES], carries[LANES] = {0};
    for (size_t k = 0; k < task->digits; k++) {
        task->moduli->dot.sums(sums, task->table + k * (task->primes + 1), b->u, task->primes + 1);
        for (size_t l = 0; l < b->used; l++) {
            carries[l] += sums[l];
            b->digits[k * LANES + l] = decimal ? split_decimal(carries + l) : (word)carries[l] % BINARY_RADIX;
            if (!decimal) carries[l] /= BINARY_RADIX;
        }
    }
}

static int start(block *b, const lifting *task) {
    b->u = new_words((task->primes + 1 + task->digits) * LANES);
    b->digits = b->u ? b->u + (task->primes + 1) * LANES : NULL;
    b->next = 0;
    return b->u != NULL;
}

size_t lift_to_bytes(unsigned char *out, word *indices, size_t *bits, const lifting *task) {
    size_t found = *bits = 0;
    block b;
    if (!start(&b, task)) return SIZE_MAX;
    while (gather(&b, task)) {
        carry(&b, task, 0);
        for (size_t l = 0; l < b.used; l++) {
            const word *digit = b.digits + l;
            size_t top = task->digits;
            for (size_t k = 0; k < top; k++)
                for (int byte = 0; byte < BINARY_BYTES; byte++) *out++ = (unsigned char)(digit[k * LANES] >> 8 * byte);
            const word sign = digit[(top - 1) * LANES] >= BINARY_RADIX / 2 ? BINARY_RADIX - 1 : 0;
            while (top && digit[(top - 1) * LANES] == sign) top--;
            const size_t size = !top ? 0 : (top - 1) * 8 * BINARY_BYTES + 64 - (size_t)__builtin_clzll(digit[(top - 1) * LANES] ^ sign);
            if (size > *bits) *bits = size;
            indices[found++] = b.indices[l];
        }
    }
    free(b.u);
    return found;
}

static char *write_digit(char *out, word digit, const char triples[1000][4]) {
    for (int k = DECIMAL_PLACES - 3; k >= 0; k -= 3, digit /= 1000) memcpy(out + k, triples[digit % 1000], 3);
    return out + DECIMAL_PLACES;
}

/* Write " + c" or " - c", and then the name. A coefficient 1 is left out, with the name's "*". */
static char *write_term(char *out, word *digit, size_t top, const char *name, size_t length,
                        const char triples[1000][4]) {
    const int negative = digit[(top - 1) * LANES] >= DECIMAL_RADIX / 2;
    for (size_t k = 0, one = 1; negative && k < top; k++) {
        const word complement = DECIMAL_RADIX - 1 - digit[k * LANES] + one;
        one = complement == DECIMAL_RADIX;
        digit[k * LANES] = one ? 0 : complement;
    }
    while (top > 1 && !digit[(top - 1) * LANES]) top--;
    out = (char *)memcpy(out, negative ? " - " : " + ", 3) + 3;
    if (top == 1 && digit[0] == 1 && length) return (char *)memcpy(out, name + 1, length - 1) + length - 1;
    char first[DECIMAL_PLACES];
    size_t zeros = 0;
    write_digit(first, digit[--top * LANES], triples);
    while (zeros + 1 < DECIMAL_PLACES && first[zeros] == '0') zeros++;
    out = (char *)memcpy(out, first + zeros, DECIMAL_PLACES - zeros) + DECIMAL_PLACES - zeros;
    while (top) out = write_digit(out, digit[--top * LANES], triples);
    return (char *)memcpy(out, name, length) + length;
}

size_t lift_to_text(char *out, const char *names, const word *ends, const lifting *task) {
    char *end = out, triples[1000][4];
    for (int n = 0; n < 1000; n++)
        for (int k = 2, rest = n; k >= 0; k--, rest /= 10) triples[n][k] = (char)('0' + rest % 10);
    block b;
    if (!start(&b, task)) return SIZE_MAX;
    while (gather(&b, task)) {
        carry(&b, task, 1);
        for (size_t l = 0; l < b.used; l++) {
            const word *from = ends + b.indices[l];
            end = write_term(end, b.digits + l, task->digits, names + from[0], from[1] - from[0],
                             (const char(*)[4])triples);
        }
    }
    free(b.u);
    return (size_t)(end - out);
}
