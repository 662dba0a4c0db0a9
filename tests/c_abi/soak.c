/* soak FRAMES: streams distinct frames through one decoder, in calls of changing size, with some
 * noise, NaN and infinities among them. Fails if memory grows after the first tenth, or if the
 * good frames suffer. */
#define _XOPEN_SOURCE 700
#include "check.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>

enum { N = 64, K = 42, MOST = 512, SLACK_KIB = 1024 };

static long peak_kib(void) {
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_maxrss;
}

static void spoil(float *frame, uint64_t *seed) {
    static const float extremes[] = {NAN, INFINITY, -INFINITY, 3e38f, -1e-44f, 0};
    const uint32_t share = next_random(seed) % 4;
    for (size_t i = 0; i < N; i++)
        frame[i] =
            next_random(seed) % 16 < share ? extremes[next_random(seed) % 6] : next_noise(seed);
}

int main(int argc, char **argv) {
    static uint8_t sent[MOST * K], decoded[MOST * K];
    static float soft[MOST * N];
    static polarssd_frame_info info[MOST];
    const uint64_t total = argc > 1 ? strtoull(argv[1], NULL, 10) : 0;
    uint64_t seed = 1, done = 0, errors = 0, unproven = 0;
    long early_kib = 0;
    polarssd_code *code = new_code("rm:64:42");
    polarssd_decoder *decoder = new_decoder(code);

    CHECK(total >= 100000);
    while (done < total) {
        const size_t wanted = 1 + next_random(&seed) % MOST;
        const size_t frames = wanted < total - done ? wanted : total - done;
        const size_t spoiled = next_random(&seed) % frames;
        send_frames(code, frames, 0.5f, &seed, sent, soft);
        spoil(soft + spoiled * N, &seed);
        OK(polarssd_decode(decoder, soft, frames * N, decoded, frames * K, info));
        for (size_t f = 0; f < frames; f++) {
            errors += f != spoiled && memcmp(sent + f * K, decoded + f * K, K) != 0;
            unproven += f != spoiled && info[f].flags != POLARSSD_PROVEN_ML;
        }
        done += frames;
        if (!early_kib && done >= total / 10)
            early_kib = peak_kib();
    }
    const long late_kib = peak_kib();
    printf("%" PRIu64 " frames; of the good ones, %" PRIu64 " wrong and %" PRIu64 " unproven; "
           "peak memory %ld KiB after a tenth, %ld KiB at the end\n",
           done, errors, unproven, early_kib, late_kib);
    CHECK(stats_of(decoder).frames == total);
    CHECK(errors < total / 2000 && unproven < total / 1000);
    CHECK(late_kib <= early_kib + SLACK_KIB);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
    return 0;
}
