/* What the receiver's functions do, and what they refuse. */
#include "check.h"

#include <math.h>

enum { N = 64, K = 42, SYNC = 64, BURSTS = 5, GAP = 150, PERIOD = GAP + SYNC + 2 * N };
enum { SAMPLES = BURSTS * PERIOD };

static const char SYNC_HEX[] = "034776C7272895B0";
static polarssd_code *code;
static uint8_t sent[BURSTS * 2 * K];
static float real[SAMPLES], iq[2 * SAMPLES];

/* Bursts of two frames between gaps of noise; in `iq`, weaker and turned. */
static void transmit(void) {
    const uint64_t sync = strtoull(SYNC_HEX, NULL, 16);
    uint64_t seed = 1;
    for (size_t burst = 0; burst < BURSTS; burst++) {
        float *start = real + burst * PERIOD + GAP;
        for (int bit = 0; bit < SYNC; bit++)
            start[bit] = sync >> (SYNC - 1 - bit) & 1 ? -1 : 1;
        send_frames(code, 2, 0, &seed, sent + burst * 2 * K, start + SYNC);
    }
    for (size_t i = 0; i < SAMPLES; i++) {
        iq[2 * i] = 0.01f * (-0.6f * real[i] + 0.2f * next_noise(&seed));
        iq[2 * i + 1] = 0.01f * (0.8f * real[i] + 0.2f * next_noise(&seed));
        real[i] += 0.2f * next_noise(&seed);
    }
}

/* Checks each waiting frame against the one sent, and returns the new count of frames. */
static size_t pull_all(polarssd_receiver *receiver, size_t frames, uint32_t confidence) {
    for (;; frames++) {
        polarssd_received_frame frame;
        uint8_t message[K];
        uint32_t found;
        OK(polarssd_receiver_pull(receiver, message, K, &frame, &found));
        if (!found)
            return frames;
        CHECK(frames < 2 * BURSTS && memcmp(message, sent + frames * K, K) == 0);
        CHECK(frame.index == frames % 2 && frame.burst_offset == frames / 2 * PERIOD + GAP);
        CHECK(frame.offset == frame.burst_offset + SYNC + frame.index * N);
        CHECK(fabs(frame.snr_db - 11) < 3 && fabs(frame.frequency) < 1e-3);
        CHECK(frame.info.flags == POLARSSD_PROVEN_ML);
        CHECK(confidence ? frame.error_probability < 1e-3 : frame.error_probability == 1);
    }
}

static void every_frame_is_found(int complex_samples, size_t buffer, uint32_t confidence) {
    polarssd_receiver *receiver;
    size_t frames = 0, taken;

    OK(polarssd_receiver_create(code, SYNC_HEX, &receiver));
    OK(polarssd_receiver_set_frames_per_burst(receiver, 2));
    OK(polarssd_receiver_set_confidence(receiver, confidence));
    for (size_t at = 0; at < SAMPLES; at += taken) {
        const size_t count = buffer < SAMPLES - at ? buffer : SAMPLES - at;
        OK(complex_samples ? polarssd_receiver_push_complex(receiver, iq + 2 * at, count, &taken)
                           : polarssd_receiver_push_real(receiver, real + at, count, &taken));
        CHECK(taken >= 1 && taken <= count);
        frames = pull_all(receiver, frames, confidence);
    }
    OK(polarssd_receiver_finish(receiver));
    CHECK(pull_all(receiver, frames, confidence) == 2 * BURSTS);
    polarssd_receiver_destroy(receiver);
}

static void refusals(void) {
    polarssd_receiver *receiver = NULL;
    uint8_t message[K];
    uint32_t found = 9;
    size_t taken = 9;

    REFUSED(polarssd_receiver_create(NULL, SYNC_HEX, &receiver), NULL, "code");
    REFUSED(polarssd_receiver_create(code, NULL, &receiver), NULL, "sync");
    REFUSED(polarssd_receiver_create(code, SYNC_HEX, NULL), NULL, "out");
    REFUSED(polarssd_receiver_create(code, "1AC", &receiver), ARGUMENT, "16 to 64");
    REFUSED(polarssd_receiver_create(code, "1ACG", &receiver), ARGUMENT, "G");
    CHECK(receiver == NULL);
    REFUSED(polarssd_receiver_set_frames_per_burst(NULL, 1), NULL, "receiver");
    REFUSED(polarssd_receiver_set_false_alarm(NULL, 1), NULL, "receiver");
    REFUSED(polarssd_receiver_set_risk(NULL, 0), NULL, "receiver");
    REFUSED(polarssd_receiver_set_confidence(NULL, 0), NULL, "receiver");
    REFUSED(polarssd_receiver_set_budget(NULL, 1), NULL, "receiver");
    REFUSED(polarssd_receiver_reset_budget(NULL), NULL, "receiver");
    REFUSED(polarssd_receiver_push_complex(NULL, iq, 1, &taken), NULL, "receiver");
    REFUSED(polarssd_receiver_pull(NULL, message, K, NULL, &found), NULL, "receiver");
    REFUSED(polarssd_receiver_finish(NULL), NULL, "receiver");
    polarssd_receiver_destroy(NULL);

    OK(polarssd_receiver_create(code, SYNC_HEX, &receiver));
    REFUSED(polarssd_receiver_set_frames_per_burst(receiver, 0), ARGUMENT, "0");
    REFUSED(polarssd_receiver_set_false_alarm(receiver, 2), ARGUMENT, "2");
    REFUSED(polarssd_receiver_set_risk(receiver, 1), ARGUMENT, "risk");
    REFUSED(polarssd_receiver_set_confidence(receiver, 2), ARGUMENT, "0 or 1");
    OK(polarssd_receiver_set_risk(receiver, 1e-4));
    REFUSED(polarssd_receiver_push_complex(receiver, NULL, 1, &taken), NULL, "iq");
    REFUSED(polarssd_receiver_push_complex(receiver, iq, SIZE_MAX / 8, &taken), LENGTH, "iq");
    REFUSED(polarssd_receiver_push_real(receiver, real, 1, NULL), NULL, "taken");
    REFUSED(polarssd_receiver_pull(receiver, NULL, K, NULL, &found), NULL, "message");
    REFUSED(polarssd_receiver_pull(receiver, message, K - 1, NULL, &found), LENGTH, "42");
    REFUSED(polarssd_receiver_pull(receiver, message, K, NULL, NULL), NULL, "found");
    CHECK(taken == 9 && found == 9);
    OK(polarssd_receiver_push_real(receiver, NULL, 0, &taken));
    OK(polarssd_receiver_pull(receiver, message, K, NULL, &found));
    CHECK(taken == 0 && found == 0);
    polarssd_receiver_destroy(receiver);
}

int main(void) {
    CHECK(sizeof(polarssd_received_frame) == 112); /* as in version 1.0 */
    code = new_code("rm:64:42");
    transmit();
    every_frame_is_found(1, SAMPLES, 0);
    every_frame_is_found(1, 1, 1);
    every_frame_is_found(0, 97, 1);
    refusals();
    polarssd_code_destroy(code);
    return 0;
}
