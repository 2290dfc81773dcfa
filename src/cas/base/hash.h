/* Hashing and pseudo-random numbers. Both are the same on every machine and in every run. */
#ifndef CAS_BASE_HASH_H
#define CAS_BASE_HASH_H

#include <stdint.h>

/* Folds a word into a hash, with the mixing steps of the SplitMix64 generator. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    uint64_t x = (hash + 0x9e3779b97f4a7c15U) ^ (word * 0xff51afd7ed558ccdU);
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

/* Start with {seed}. */
typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_word(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return hash_mix(random->state, 1);
}

/* 0 to bound - 1. */
static inline uint64_t random_below(Random *random, uint64_t bound) {
    return random_word(random) % bound;
}

#endif
