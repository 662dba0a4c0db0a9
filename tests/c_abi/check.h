/* Assertions and test frames for the C programs here. */
#ifndef CHECK_H
#define CHECK_H

#include <polarssd.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, \
                    polarssd_last_error());                                                        \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) CHECK((call) == POLARSSD_OK)

/* The call fails with this status, and its message holds these words. */
#define REFUSED(call, status, words)                                                               \
    CHECK((call) == POLARSSD_ERROR_##status && strstr(polarssd_last_error(), words))

static inline uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*state >> 32);
}

/* Bell-shaped, with variance 1: the centred sum of four random bytes. */
static inline float next_noise(uint64_t *state) {
    const uint32_t r = next_random(state);
    return ((r & 255) + (r >> 8 & 255) + (r >> 16 & 255) + (r >> 24) - 510.0f) / 147.8f;
}

/* Fills `message` with random frames, and `soft` with their noisy codewords. */
static inline void send_frames(const polarssd_code *code, size_t frames, float sigma,
                               uint64_t *state, uint8_t *message, float *soft) {
    const size_t bits = frames * polarssd_code_message_length(code);
    const size_t symbols = frames * polarssd_code_length(code);
    uint8_t *codeword = malloc(symbols);
    for (size_t i = 0; i < bits; i++)
        message[i] = next_random(state) >> 31;
    OK(polarssd_encode(code, message, bits, codeword, symbols));
    for (size_t i = 0; i < symbols; i++)
        soft[i] = 1 - 2 * codeword[i] + sigma * next_noise(state);
    free(codeword);
}

static inline polarssd_code *new_code(const char *spec) {
    polarssd_code *code = NULL;
    OK(polarssd_code_parse(spec, &code));
    return code;
}

static inline polarssd_decoder *new_decoder(const polarssd_code *code) {
    polarssd_decoder *decoder = NULL;
    OK(polarssd_decoder_create(code, &decoder));
    return decoder;
}

static inline polarssd_stats stats_of(const polarssd_decoder *decoder) {
    polarssd_stats stats;
    OK(polarssd_decoder_stats(decoder, &stats, sizeof stats));
    return stats;
}

#endif
