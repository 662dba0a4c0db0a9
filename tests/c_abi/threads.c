/* Many decoders on one shared code, from many threads, give what one decoder gives alone. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>

enum { N = 128, K = 64, FRAMES = 200, THREADS = 16, ROUNDS = 4 };

static polarssd_code *code;
static float soft[FRAMES * N];
static uint8_t expected[FRAMES * K];
static polarssd_frame_info expected_info[FRAMES];
static pthread_barrier_t together;

static void *work(void *argument) {
    const size_t batch = (size_t)argument;
    uint8_t message[THREADS * K], codeword[N];
    polarssd_frame_info info[THREADS];
    char own_value[16];

    CHECK(*polarssd_last_error() == '\0');
    sprintf(own_value, "%zu", 1000 + batch);
    pthread_barrier_wait(&together);
    for (int round = 0; round < ROUNDS; round++) {
        polarssd_decoder *decoder = new_decoder(code);
        CHECK(strstr(polarssd_code_spec(code), "polar:128:64"));
        OK(polarssd_encode(code, expected, K, codeword, N));
        CHECK(polarssd_decoder_set_metric(decoder, 1000 + batch) != POLARSSD_OK);
        pthread_barrier_wait(&together);
        CHECK(strstr(polarssd_last_error(), own_value));

        /* The decoders of the last round outlive the code. */
        if (round == ROUNDS - 1 && batch == 1)
            polarssd_code_destroy(code);
        for (size_t at = 0; at + batch <= FRAMES; at += batch) {
            OK(polarssd_decode(decoder, soft + at * N, batch * N, message, batch * K, info));
            CHECK(memcmp(message, expected + at * K, batch * K) == 0);
            for (size_t f = 0; f < batch; f++)
                CHECK(info[f].cost == expected_info[at + f].cost);
        }
        polarssd_decoder_destroy(decoder);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    uint64_t seed = 1;

    code = new_code("polar:128:64,design=nr,crc=crc6");
    polarssd_decoder *alone = new_decoder(code);
    send_frames(code, FRAMES, 0.68f, &seed, expected, soft);
    OK(polarssd_decode(alone, soft, FRAMES * N, expected, FRAMES * K, expected_info));
    polarssd_decoder_destroy(alone);

    CHECK(pthread_barrier_init(&together, NULL, THREADS) == 0);
    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_create(&threads[i], NULL, work, (void *)(i + 1)) == 0);
    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
    return 0;
}
