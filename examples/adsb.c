/* An ADS-B receiver: samples of an RTL-SDR in, the extended squitters of aircraft out.
 *
 *     cc adsb.c $(pkg-config --cflags --libs polarssd) -lm -o adsb
 *     rtl_sdr -f 1090e6 -s 2e6 - | ./adsb
 *
 * The input is cu8 at 2 MS/s. Each message is printed as '*', 28 hex digits and ';'.
 *
 * A squitter is a preamble of 16 samples, and then two samples for each of 112 bits: a pulse in the
 * first for a 1, or in the second for a 0. The last 24 bits are a CRC. Here the CRC is decoded as a
 * (112,88) code, so every output passes it, and frame rejection must tell messages from noise.
 */
#include <polarssd.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 112, K = 88, PREAMBLE = 16, SQUITTER = PREAMBLE + 2 * N };
/* The window holds one sample more than a squitter, since the last pulse may leak into it. */
enum { WINDOW = SQUITTER + 1 };
/* The table of addresses has this many places. An address replaces any other in its place. */
enum { AIRCRAFT = 1021 };

typedef struct {
    polarssd_code *code;
    /* The strict decoder must agree to a message from an address that was not heard before. */
    polarssd_decoder *lenient, *strict;
    /* Each entry is an address plus one, or zero. */
    uint32_t heard[AIRCRAFT];
} receiver;

static void check(polarssd_status status) {
    if (status != POLARSSD_OK) {
        fprintf(stderr, "adsb: %s\n", polarssd_last_error());
        exit(EXIT_FAILURE);
    }
}

/* The budget bounds the time that a false preamble can take. */
static polarssd_decoder *make_decoder(const polarssd_code *code, double false_alarm) {
    polarssd_decoder *decoder;
    check(polarssd_decoder_create(code, &decoder));
    check(polarssd_decoder_set_false_alarm(decoder, false_alarm));
    check(polarssd_decoder_set_budget(decoder, 3000));
    return decoder;
}

/* A preamble has four pulses of like height. Only the gaps that touch none of them are tested. */
static bool has_preamble(const float *m) {
    const float pulse = (m[0] + m[2] + m[7] + m[9]) / 4;
    const float gap = (m[4] + m[5] + m[11] + m[12] + m[13] + m[14]) / 6;
    return pulse > 2 * gap && fminf(fminf(m[0], m[2]), fminf(m[7], m[9])) > 0.5f * pulse;
}

/* The two magnitudes of a bit differ by 29% of their sum in noise, and by more in a signal. */
static bool has_pulses(const float *m) {
    float differences = 0, sum = 0;
    for (int i = 0; i < 2 * N; i += 2) {
        differences += fabsf(m[i + 1] - m[i]);
        sum += m[i + 1] + m[i];
    }
    return differences > 0.33f * sum;
}

/* Makes soft values, positive for 0. Pulses seldom line up with the samples, so a bit also reaches
 * the sample before its two, and the one after. First guesses at the bits show that shape. A soft
 * value is the match with the shape, less what the two neighbouring bits add to it. */
static void demodulate(const float *m, float *soft) {
    float mean = 0, shape[4] = {0}, guess[1 + N + 1] = {0};
    for (int i = 0; i < 2 * N; i++)
        mean += m[i] / (2 * N);
    for (int bit = 0; bit < N; bit++) {
        guess[1 + bit] = m[2 * bit + 1] > m[2 * bit] ? 1 : -1;
        for (int i = 0; i < 4; i++)
            shape[i] += guess[1 + bit] * (m[2 * bit - 1 + i] - mean) / N;
    }
    const float overlap = shape[0] * shape[2] + shape[1] * shape[3];
    for (int bit = 0; bit < N; bit++) {
        soft[bit] = -overlap * (guess[bit] + guess[bit + 2]);
        for (int i = 0; i < 4; i++)
            soft[bit] += shape[i] * (m[2 * bit - 1 + i] - mean);
    }
}

static uint32_t field(const uint8_t *bits, int count) {
    uint32_t value = 0;
    for (int i = 0; i < count; i++)
        value = value << 1 | bits[i];
    return value;
}

/* Returns whether the soft values hold an extended squitter, which has the format 17 or 18. */
static bool decode(receiver *rx, const float *soft, uint8_t *message) {
    /* Both formats start with the bits 100, so a frame that clearly does not needs no search. */
    if (soft[0] > soft[1] + soft[2])
        return false;

    polarssd_frame_info info;
    double error_probability;
    check(polarssd_decode_with_confidence(rx->lenient, soft, N, message, K, &info,
                                          &error_probability));
    const uint32_t format = field(message, 5), address = field(message + 8, 24);
    if (info.flags & POLARSSD_REJECTED || error_probability > 0.01 || format < 17 || format > 18)
        return false;

    uint32_t *const heard = &rx->heard[address % AIRCRAFT];
    if (*heard != address + 1) {
        uint8_t second_opinion[K];
        check(polarssd_decode(rx->strict, soft, N, second_opinion, K, &info));
        if (info.flags & POLARSSD_REJECTED)
            return false;
        *heard = address + 1;
    }
    return true;
}

/* Prints the message with its CRC at once, since the reader may be at the end of a pipe. */
static void print(const polarssd_code *code, const uint8_t *message) {
    uint8_t word[N];
    check(polarssd_encode(code, message, K, word, N));
    putchar('*');
    for (int bit = 0; bit < N; bit += 4)
        putchar("0123456789ABCDEF"[field(word + bit, 4)]);
    if (puts(";") == EOF || fflush(stdout) == EOF) {
        perror("adsb: standard output");
        exit(EXIT_FAILURE);
    }
}

/* Returns whether the window starts with a squitter, which is then printed. */
static bool receive(receiver *rx, const float *window) {
    float soft[N];
    uint8_t message[K];
    if (!has_preamble(window) || !has_pulses(window + PREAMBLE))
        return false;
    demodulate(window + PREAMBLE, soft);
    if (!decode(rx, soft, message))
        return false;
    print(rx->code, message);
    return true;
}

int main(int argc, char **argv) {
    static receiver rx;
    /* The ring holds each magnitude twice, so that the window is always in one piece. */
    static float ring[2 * WINDOW];
    if (argc > 1) {
        fprintf(stderr, "usage: rtl_sdr -f 1090e6 -s 2e6 - | %s\n", argv[0]);
        return EXIT_FAILURE;
    }
    check(polarssd_code_parse("cyclic:112:88,poly=0x1FFF409", &rx.code));
    rx.lenient = make_decoder(rx.code, 1e-2);
    rx.strict = make_decoder(rx.code, 1e-5);

    int oldest = 0, wait = WINDOW;
    for (bool ended = false; !ended;) {
        /* The end of the input counts as a last sample of silence. */
        const int i = getchar(), q = getchar();
        ended = q == EOF;
        ring[oldest] = ring[oldest + WINDOW] = ended ? 0 : hypotf(i - 127.5f, q - 127.5f);
        oldest = (oldest + 1) % WINDOW;
        if (--wait == 0)
            wait = receive(&rx, ring + oldest) ? SQUITTER : 1;
    }
    if (ferror(stdin))
        perror("adsb: standard input");

    polarssd_decoder_destroy(rx.strict);
    polarssd_decoder_destroy(rx.lenient);
    polarssd_code_destroy(rx.code);
    return ferror(stdin) ? EXIT_FAILURE : EXIT_SUCCESS;
}
