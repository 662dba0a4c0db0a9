/* A BPSK-over-AWGN chain through the C ABI: random bits, encoder, noise, decoder, error rates.
 *
 *     cc chain.c $(pkg-config --cflags --libs polarssd) -lm -o chain
 *     ./chain [SPEC [EBN0_DB...]]
 */
#include <polarssd.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCH = 100, BATCHES = 500 };

static void check(polarssd_status status) {
    if (status != POLARSSD_OK) {
        fprintf(stderr, "%s: %s\n", polarssd_status_string(status), polarssd_last_error());
        exit(EXIT_FAILURE);
    }
}

static double uniform(void) {
    return (rand() + 0.5) / (RAND_MAX + 1.0);
}

static double gaussian(void) {
    return sqrt(-2 * log(uniform())) * cos(6.283185307179586 * uniform());
}

static void run_point(const polarssd_code *code, polarssd_decoder *decoder, double ebn0_db) {
    const size_t n = polarssd_code_length(code), k = polarssd_code_message_length(code);
    const double sigma = sqrt(n / (2.0 * k * pow(10, ebn0_db / 10)));
    uint8_t *message = malloc(BATCH * k), *decoded = malloc(BATCH * k);
    uint8_t *codeword = malloc(BATCH * n);
    float *soft = malloc(BATCH * n * sizeof *soft);
    size_t block_errors = 0, bit_errors = 0;
    polarssd_stats stats;

    if (!message || !decoded || !codeword || !soft) {
        perror("chain");
        exit(EXIT_FAILURE);
    }
    check(polarssd_decoder_reset_stats(decoder));
    for (int batch = 0; batch < BATCHES; batch++) {
        for (size_t i = 0; i < BATCH * k; i++)
            message[i] = uniform() < 0.5;
        check(polarssd_encode(code, message, BATCH * k, codeword, BATCH * n));

        /* 0 is sent as +1: a positive soft value means 0. */
        for (size_t i = 0; i < BATCH * n; i++)
            soft[i] = (float)(1 - 2 * codeword[i] + sigma * gaussian());
        check(polarssd_decode(decoder, soft, BATCH * n, decoded, BATCH * k, NULL));

        for (size_t frame = 0; frame < BATCH; frame++) {
            size_t wrong = 0;
            for (size_t i = frame * k; i < (frame + 1) * k; i++)
                wrong += decoded[i] != message[i];
            bit_errors += wrong;
            block_errors += wrong > 0;
        }
    }
    check(polarssd_decoder_stats(decoder, &stats, sizeof stats));
    const double frames = (double)stats.frames;
    printf("%5.2f %8.0f %17.2e %15.2e %9.3f %12.1f\n", ebn0_db, frames, block_errors / frames,
           bit_errors / (frames * k), 100 * stats.proven / frames, stats.nodes / frames);
    free(message);
    free(decoded);
    free(codeword);
    free(soft);
}

int main(int argc, char **argv) {
    const char *spec = argc > 1 ? argv[1] : "rm:64:57";
    polarssd_code *code;
    polarssd_decoder *decoder;

    check(polarssd_code_parse(spec, &code));
    check(polarssd_decoder_create(code, &decoder));
    printf("%s over BPSK and AWGN, decoded by polarssd %s\n", spec, polarssd_version());
    puts("Eb/N0   frames  block error rate  bit error rate  proven %  nodes/frame");
    for (int ebn0_db = 3; argc <= 2 && ebn0_db <= 6; ebn0_db++)
        run_point(code, decoder, ebn0_db);
    for (int i = 2; i < argc; i++) {
        char *end;
        const double ebn0_db = strtod(argv[i], &end);
        if (end == argv[i] || *end || !isfinite(ebn0_db)) {
            fprintf(stderr, "Eb/N0 must be a number of dB, not \"%s\"\n", argv[i]);
            return EXIT_FAILURE;
        }
        run_point(code, decoder, ebn0_db);
    }
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
    return EXIT_SUCCESS;
}
