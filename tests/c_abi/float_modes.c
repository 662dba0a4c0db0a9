/* Whatever the host's floating-point modes are, no call traps, each gives the same bytes as under
 * the default modes, and the host gets its modes back. */
#include "check.h"

#include <math.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
static uint64_t get_modes(void) {
    return _mm_getcsr() & ~0x3Fu; /* The rest records exceptions. */
}
static void set_modes(uint64_t modes) {
    _mm_setcsr(modes);
}
/* Traps on invalid operations, and on all; denormals-are-zero; flush-to-zero; rounding down, up
 * and towards zero; everything at once. */
static const uint64_t HOSTS[] = {0x1F00, 0, 0x1FC0, 0x9F80, 0x3F80, 0x5F80, 0x7F80, 0xE040};
#elif defined(__aarch64__)
static uint64_t get_modes(void) {
    uint64_t modes;
    __asm__ volatile("mrs %0, fpcr" : "=r"(modes) : : "memory");
    return modes;
}
static void set_modes(uint64_t modes) {
    __asm__ volatile("msr fpcr, %0" : : "r"(modes) : "memory");
}
/* All traps, where the processor has them; flush-to-zero; the three roundings; all at once. */
static const uint64_t HOSTS[] = {0x9F00, 0x1000000, 0x400000, 0x800000, 0xC00000, 0x3C09F00};
#else /* Elsewhere the host must keep the defaults. */
static uint64_t get_modes(void) {
    return 0;
}
static void set_modes(uint64_t modes) {
    (void)modes;
}
static const uint64_t HOSTS[] = {0};
#endif

enum { FRAMES = 20, MOST = 128, SYNC = 32, GAP = 100 };

static uint64_t host, digest;

/* Makes one call as the host. The test's own arithmetic keeps the default modes. */
#define AS_HOST(call)                                                                              \
    do {                                                                                           \
        const uint64_t own = get_modes();                                                          \
        set_modes(host);                                                                           \
        const uint64_t before = get_modes();                                                       \
        call;                                                                                      \
        CHECK(get_modes() == before);                                                              \
        set_modes(own);                                                                            \
    } while (0)

static void absorb(const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)data)[i]) * 0x100000001B3u;
}

static void decode(polarssd_decoder *decoder, const float *soft, size_t n, size_t k) {
    uint8_t message[FRAMES * MOST];
    polarssd_frame_info info[FRAMES];
    double wrong[2];
    for (size_t frames = 1; frames <= FRAMES; frames += FRAMES - 1) {
        AS_HOST(OK(polarssd_decode(decoder, soft, frames * n, message, frames * k, info)));
        absorb(message, frames * k);
        for (size_t i = 0; i < frames; i++)
            absorb(&info[i], offsetof(polarssd_frame_info, reserved));
    }
    AS_HOST(OK(polarssd_decode_with_confidence(decoder, soft, 2 * n, message, 2 * k, NULL, wrong)));
    absorb(wrong, sizeof wrong);
}

static void decode_at_every_scale(polarssd_decoder *decoder, const polarssd_code *code) {
    const size_t n = polarssd_code_length(code), k = polarssd_code_message_length(code);
    const float scales[] = {1, 1e-38f, 1e-43f, 1e38f, 0, INFINITY, NAN};
    uint8_t sent[FRAMES * MOST];
    float soft[FRAMES * MOST];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++) {
        send_frames(code, FRAMES, 0.7f, &seed, sent, soft);
        for (size_t j = 0; j < FRAMES * n; j++)
            soft[j] *= scales[i];
        decode(decoder, soft, n, k);
    }
}

static void use_decoder(const char *spec) {
    polarssd_code *code;
    polarssd_decoder *decoder;
    AS_HOST(OK(polarssd_code_parse(spec, &code)));
    AS_HOST(OK(polarssd_decoder_create(code, &decoder)));
    decode_at_every_scale(decoder, code);

    if (strstr(spec, "nr-dci"))
        AS_HOST(OK(polarssd_decoder_set_rnti(decoder, 0x4601)));
    AS_HOST(OK(polarssd_decoder_set_positive_bit(decoder, 1)));
    AS_HOST(OK(polarssd_decoder_set_false_alarm(decoder, 1e-3)));
    AS_HOST(OK(polarssd_decoder_set_channel(decoder, 1, 0.3)));
    AS_HOST(OK(polarssd_decoder_set_metric(decoder, POLARSSD_METRIC_M1)));
    AS_HOST(OK(polarssd_decoder_set_budget(decoder, 500)));
    AS_HOST(OK(polarssd_decoder_set_risk(decoder, 1e-3)));
    for (uint32_t search = POLARSSD_SEARCH_FAST; search <= POLARSSD_SEARCH_STACK; search++) {
        AS_HOST(OK(polarssd_decoder_set_search(decoder, search)));
        decode_at_every_scale(decoder, code);
    }

    AS_HOST(OK(polarssd_decoder_set_false_alarm(decoder, 1e-310)));
    AS_HOST(REFUSED(polarssd_decoder_set_false_alarm(decoder, NAN), ARGUMENT, "NaN"));
    AS_HOST(REFUSED(polarssd_decoder_set_risk(decoder, NAN), ARGUMENT, "NaN"));
    AS_HOST(REFUSED(polarssd_decoder_set_channel(decoder, NAN, 1), ARGUMENT, "NaN"));
    AS_HOST(polarssd_decoder_destroy(decoder));
    AS_HOST(polarssd_code_destroy(code));
}

static void decode_a_subnormal_word(void) {
    const float soft[8] = {-1e-38f, -1e-38f, 1e-38f, 1e-38f, 1e-38f, 1e-38f, -1e-38f, -1e-38f};
    polarssd_code *code = new_code("rm:8:4");
    polarssd_decoder *decoder = new_decoder(code);
    polarssd_frame_info info;
    uint8_t message[4];
    AS_HOST(OK(polarssd_decode(decoder, soft, 8, message, 4, &info)));
    CHECK(memcmp(message, "\0\1\1\1", 4) == 0 && info.flags == POLARSSD_PROVEN_ML);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
}

static void receive_after_silence(void) {
    polarssd_code *code = new_code("rm:64:42");
    polarssd_receiver *receiver;
    polarssd_received_frame frame;
    uint8_t sent[42], message[42];
    float samples[GAP + SYNC + 64] = {0};
    uint64_t seed = 1;
    uint32_t found;
    size_t taken;
    for (int bit = 0; bit < SYNC; bit++)
        samples[GAP + bit] = 0x1ACFFC1D >> (SYNC - 1 - bit) & 1 ? -1 : 1;
    send_frames(code, 1, 0.3f, &seed, sent, samples + GAP + SYNC);

    AS_HOST(OK(polarssd_receiver_create(code, "1ACFFC1D", &receiver)));
    AS_HOST(OK(polarssd_receiver_set_false_alarm(receiver, 0.1)));
    AS_HOST(OK(polarssd_receiver_push_real(receiver, samples, GAP + SYNC + 64, &taken)));
    AS_HOST(OK(polarssd_receiver_finish(receiver)));
    AS_HOST(OK(polarssd_receiver_pull(receiver, message, 42, &frame, &found)));
    CHECK(found && memcmp(message, sent, 42) == 0);
    absorb(&frame, offsetof(polarssd_received_frame, info.reserved));
    AS_HOST(OK(polarssd_receiver_set_false_alarm(receiver, 1e-310)));
    AS_HOST(REFUSED(polarssd_receiver_set_false_alarm(receiver, NAN), ARGUMENT, "NaN"));
    AS_HOST(polarssd_receiver_destroy(receiver));
    polarssd_code_destroy(code);
}

static uint64_t results_under(uint64_t modes) {
    host = modes;
    digest = 0;
    decode_a_subnormal_word();
    use_decoder("rm:32:16");
    use_decoder("polar:64:32,crc=crc6");
    use_decoder("nr-dci:108:40");
    receive_after_silence();
    return digest;
}

int main(void) {
    const uint64_t expected = results_under(get_modes());
    for (size_t i = 0; i < sizeof HOSTS / sizeof *HOSTS; i++)
        CHECK(results_under(HOSTS[i]) == expected);
    return 0;
}
