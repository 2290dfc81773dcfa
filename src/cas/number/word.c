#include "cas/number/word.h"

uint64_t word_gcd(uint64_t a, uint64_t b) {
    while (b) {
        const uint64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return a;
}

Divisor divisor_new(uint64_t d) {
    Divisor divisor = {.shift = 64 - word_bits(d)};
    divisor.scaled = d << (divisor.shift & 63);
    /* The reciprocal is the two-word number (~scaled, ~0) over scaled. */
#if defined(__SIZEOF_INT128__)
    __extension__ const unsigned __int128 top = (unsigned __int128)~divisor.scaled << 64;
    divisor.reciprocal = (uint64_t)((top | UINT64_MAX) / divisor.scaled);
#else
    uint64_t remainder = ~divisor.scaled;
    for (int bit = 0; bit < 64; bit++) {
        const uint64_t carry = remainder >> 63;
        remainder = remainder << 1 | 1;
        const uint64_t fits = carry | (remainder >= divisor.scaled);
        if (fits) remainder -= divisor.scaled;
        divisor.reciprocal = divisor.reciprocal << 1 | fits;
    }
#endif
    return divisor;
}
