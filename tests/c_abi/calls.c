/* What each function of the C ABI does, and what it refuses. */
#include "check.h"

#include <math.h>

enum { N = 64, K = 42, FRAMES = 37 };

static polarssd_code *code;
static uint8_t sent[FRAMES * K], decoded[FRAMES * K];
static float soft[FRAMES * N];
static polarssd_frame_info info[FRAMES];
static int8_t bytes[FRAMES * N];
static double wrong[FRAMES];

static polarssd_status decode_all(polarssd_decoder *decoder) {
    return polarssd_decode(decoder, soft, FRAMES * N, decoded, FRAMES * K, info);
}

static polarssd_status weigh_all(polarssd_decoder *decoder, double *probabilities) {
    return polarssd_decode_with_confidence(decoder, soft, FRAMES * N, decoded, FRAMES * K, info,
                                           probabilities);
}

static polarssd_decoder *start(float sigma) {
    uint64_t seed = 1;
    send_frames(code, FRAMES, sigma, &seed, sent, soft);
    return new_decoder(code);
}

static void strings(void) {
    unsigned major, minor, patch;
    CHECK(*polarssd_last_error() == '\0');
    CHECK(sscanf(polarssd_version(), "%u.%u.%u", &major, &minor, &patch) == 3 && major == 1);
    for (polarssd_status status = POLARSSD_OK; status <= POLARSSD_ERROR_INTERNAL; status++)
        CHECK(strcmp(polarssd_status_string(status), polarssd_status_string(status + 1)) != 0);
    CHECK(strstr(polarssd_status_string(-7), "unknown"));
}

static void codes(void) {
    const uint32_t unsorted[] = {4, 0, 2, 1}, ascending[] = {0, 1, 2, 4}, twice[] = {3, 3};
    const uint32_t *frozen;
    size_t count;
    polarssd_code *made, *untouched = code;

    OK(polarssd_code_create(8, unsorted, 4, &made));
    CHECK(polarssd_code_length(made) == 8 && polarssd_code_message_length(made) == 4);
    polarssd_code *again = new_code(polarssd_code_spec(made));
    OK(polarssd_code_frozen(again, &frozen, &count));
    CHECK(count == 4 && memcmp(frozen, ascending, sizeof ascending) == 0);
    polarssd_code_destroy(again);
    polarssd_code_destroy(made);

    OK(polarssd_code_create(8, NULL, 0, &made));
    OK(polarssd_code_frozen(made, &frozen, &count));
    CHECK(count == 0 && frozen == NULL);
    polarssd_code_destroy(made);

    made = new_code("linear:7:4,checks=d8/b4/72/6c");
    CHECK(strcmp(polarssd_code_spec(made), "linear:7:4,checks=D8/B4/72") == 0);
    REFUSED(polarssd_code_frozen(made, &frozen, &count), ARGUMENT, "no frozen set");
    polarssd_code_destroy(made);

    REFUSED(polarssd_code_parse("polar:48:24", &untouched), SPEC, "48");
    REFUSED(polarssd_code_parse("rm:64:43", &untouched), SPEC, "42");
    REFUSED(polarssd_code_parse("turbo:64:32", &untouched), SPEC, "turbo");
    REFUSED(polarssd_code_parse("rm:\xff", &untouched), ARGUMENT, "UTF-8");
    REFUSED(polarssd_code_create(8, twice, 2, &untouched), SPEC, "3");
    REFUSED(polarssd_code_create(4, unsorted, 1, &untouched), SPEC, "4");
    REFUSED(polarssd_code_create(SIZE_MAX, NULL, 0, &untouched), SPEC, "1024");
    REFUSED(polarssd_code_create(8, unsorted, SIZE_MAX, &untouched), LENGTH, "frozen");
    CHECK(untouched == code);
}

static void null_pointers(void) {
    polarssd_decoder *decoder = start(0), *no_decoder = NULL;
    polarssd_code *no_code = NULL;
    polarssd_stats stats;
    const uint32_t *frozen;
    size_t count;
    uint8_t codeword[N];

    REFUSED(polarssd_code_parse(NULL, &no_code), NULL, "spec");
    REFUSED(polarssd_code_parse("rm:8:4", NULL), NULL, "out");
    REFUSED(polarssd_code_create(8, NULL, 1, &no_code), NULL, "frozen");
    REFUSED(polarssd_code_create(8, NULL, 0, NULL), NULL, "out");
    REFUSED(polarssd_code_frozen(NULL, &frozen, &count), NULL, "code");
    REFUSED(polarssd_code_frozen(code, NULL, &count), NULL, "frozen");
    REFUSED(polarssd_code_frozen(code, &frozen, NULL), NULL, "count");
    REFUSED(polarssd_encode(NULL, sent, K, codeword, N), NULL, "code");
    REFUSED(polarssd_encode(code, NULL, K, codeword, N), NULL, "message");
    REFUSED(polarssd_encode(code, sent, K, NULL, N), NULL, "codeword");
    REFUSED(polarssd_decoder_create(NULL, &no_decoder), NULL, "code");
    REFUSED(polarssd_decoder_create(code, NULL), NULL, "out");
    REFUSED(polarssd_decode(NULL, soft, N, decoded, K, NULL), NULL, "decoder");
    REFUSED(polarssd_decode(decoder, NULL, N, decoded, K, NULL), NULL, "soft");
    REFUSED(polarssd_decode(decoder, soft, N, NULL, K, NULL), NULL, "message");
    REFUSED(polarssd_decode_i8(NULL, bytes, N, decoded, K, NULL), NULL, "decoder");
    REFUSED(polarssd_decode_i8(decoder, NULL, N, decoded, K, NULL), NULL, "soft");
    REFUSED(polarssd_decode_i8(decoder, bytes, N, NULL, K, NULL), NULL, "message");
    REFUSED(weigh_all(NULL, wrong), NULL, "decoder");
    REFUSED(weigh_all(decoder, NULL), NULL, "error_probability");
    REFUSED(polarssd_decode_i8_with_confidence(decoder, bytes, N, decoded, K, info, NULL), NULL,
            "error_probability");
    REFUSED(polarssd_decoder_set_frozen(decoder, NULL, 1), NULL, "frozen");
    REFUSED(polarssd_decoder_stats(decoder, NULL, sizeof stats), NULL, "out");
    REFUSED(polarssd_decoder_stats(NULL, &stats, sizeof stats), NULL, "decoder");
    REFUSED(polarssd_decoder_set_frozen(NULL, NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_set_metric(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_set_search(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_set_channel(NULL, 1, 1), NULL, "decoder");
    REFUSED(polarssd_decoder_reset_channel(NULL), NULL, "decoder");
    REFUSED(polarssd_decoder_set_risk(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_set_positive_bit(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_set_budget(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_reset_budget(NULL), NULL, "decoder");
    REFUSED(polarssd_decoder_set_false_alarm(NULL, 1), NULL, "decoder");
    REFUSED(polarssd_decoder_set_rnti(NULL, 0), NULL, "decoder");
    REFUSED(polarssd_decoder_reset_stats(NULL), NULL, "decoder");
    CHECK(!no_code && !no_decoder && *polarssd_code_spec(NULL) == '\0');
    CHECK(polarssd_code_length(NULL) == 0 && polarssd_code_message_length(NULL) == 0);
    CHECK(polarssd_decoder_message_length(NULL) == 0 && polarssd_decoder_budget(NULL) == 0);

    OK(polarssd_encode(code, NULL, 0, NULL, 0));
    OK(polarssd_decode(decoder, NULL, 0, NULL, 0, info));
    OK(polarssd_decode_i8(decoder, NULL, 0, NULL, 0, NULL));
    OK(polarssd_decode_with_confidence(decoder, NULL, 0, NULL, 0, NULL, NULL));
    polarssd_code_destroy(NULL);
    polarssd_decoder_destroy(NULL);
    polarssd_decoder_destroy(decoder);
}

static void bad_buffers_change_nothing(void) {
    polarssd_decoder *decoder = start(0);
    const float *misaligned = (const float *)((uintptr_t)soft + 1);
    const size_t vast = SIZE_MAX / N;

    memset(decoded, 9, sizeof decoded);
    info[0].nodes = 9;
    REFUSED(polarssd_decode(decoder, soft, N - 1, decoded, K, info), LENGTH, "63");
    REFUSED(polarssd_decode(decoder, soft, 2 * N, decoded, K, info), LENGTH, "84");
    REFUSED(polarssd_decode(decoder, soft, N, decoded, K + 1, info), LENGTH, "43");
    REFUSED(polarssd_decode(decoder, soft, vast * N, decoded, vast * K, NULL), LENGTH, "soft");
    REFUSED(polarssd_decode(decoder, misaligned, N, decoded, K, info), ARGUMENT, "aligned");
    REFUSED(polarssd_decode(decoder, soft, N, (uint8_t *)soft, K, info), ARGUMENT, "overlap");
    REFUSED(polarssd_decode(decoder, soft, N, (uint8_t *)info, K, info), ARGUMENT, "overlap");
    REFUSED(polarssd_decode_i8(decoder, bytes, N - 1, decoded, K, info), LENGTH, "63");
    REFUSED(polarssd_decode_i8(decoder, bytes, 2 * N, decoded, K, info), LENGTH, "84");
    REFUSED(polarssd_decode_i8(decoder, (int8_t *)decoded + K - 1, N, decoded, K, info), ARGUMENT,
            "overlap");
    REFUSED(weigh_all(decoder, (double *)((uintptr_t)wrong + 1)), ARGUMENT, "aligned");
    REFUSED(weigh_all(decoder, (double *)(uintptr_t)soft), ARGUMENT, "soft and error_prob");
    REFUSED(weigh_all(decoder, (double *)(uintptr_t)decoded), ARGUMENT, "message and error_prob");
    REFUSED(weigh_all(decoder, &info[1].cost), ARGUMENT, "info and error_prob");
    REFUSED(polarssd_encode(code, sent, K + 1, decoded, N), LENGTH, "43");
    REFUSED(polarssd_encode(code, decoded, K, decoded + K - 1, N), ARGUMENT, "overlap");
    sent[K + 5] = '1';
    REFUSED(polarssd_encode(code, sent, 2 * K, decoded, 2 * N), ARGUMENT, "49");
    for (size_t i = 0; i < sizeof decoded; i++)
        CHECK(decoded[i] == 9);
    CHECK(info[0].nodes == 9 && stats_of(decoder).frames == 0);
    polarssd_decoder_destroy(decoder);
}

static void bad_settings_change_nothing(void) {
    polarssd_decoder *decoder = start(0.4f);
    const uint32_t outside[] = {0, 77};

    REFUSED(polarssd_decoder_set_metric(decoder, 4), ARGUMENT, "4");
    REFUSED(polarssd_decoder_set_search(decoder, UINT32_MAX), ARGUMENT, "4294967295");
    REFUSED(polarssd_decoder_set_positive_bit(decoder, 257), ARGUMENT, "257");
    REFUSED(polarssd_decoder_set_channel(decoder, 1, -2), ARGUMENT, "-2");
    REFUSED(polarssd_decoder_set_channel(decoder, NAN, 1), ARGUMENT, "NaN");
    REFUSED(polarssd_decoder_set_false_alarm(decoder, 0), ARGUMENT, "0");
    REFUSED(polarssd_decoder_set_false_alarm(decoder, 1.5), ARGUMENT, "1.5");
    REFUSED(polarssd_decoder_set_risk(decoder, 1), ARGUMENT, "below 1");
    REFUSED(polarssd_decoder_set_risk(decoder, -0.5), ARGUMENT, "-0.5");
    REFUSED(polarssd_decoder_set_risk(decoder, NAN), ARGUMENT, "NaN");
    REFUSED(polarssd_decoder_set_rnti(decoder, 1), ARGUMENT, "nr-dci");
    REFUSED(polarssd_decoder_set_frozen(decoder, outside, 2), SPEC, "77");
    OK(decode_all(decoder));
    CHECK(memcmp(decoded, sent, sizeof sent) == 0);
    CHECK(strstr(polarssd_last_error(), "77"));
    polarssd_decoder_destroy(decoder);
}

static void frame_info_describes_the_codeword(void) {
    polarssd_decoder *decoder = start(0);
    soft[3] *= -0.25f;
    soft[9] *= -0.5f;
    soft[N] = NAN;
    soft[2 * N] *= INFINITY;
    OK(decode_all(decoder));
    CHECK(memcmp(decoded, sent, sizeof sent) == 0);
    CHECK(info[0].flags == POLARSSD_PROVEN_ML && info[0].corrected == 2);
    CHECK(fabs(info[0].cost - 0.75) < 1e-6);
    CHECK(info[1].flags == (POLARSSD_PROVEN_ML | POLARSSD_HAD_NAN));
    CHECK(info[2].flags == POLARSSD_PROVEN_ML && info[2].cost == 0);

    for (size_t i = 0; i < FRAMES * N; i++)
        soft[i] = -soft[i];
    OK(polarssd_decoder_set_positive_bit(decoder, 1));
    OK(decode_all(decoder));
    CHECK(memcmp(decoded, sent, sizeof sent) == 0);
    polarssd_decoder_destroy(decoder);
}

static void every_search_and_metric_finds_the_same_cost(void) {
    polarssd_code *small = new_code("rm:16:11");
    polarssd_decoder *decoder = new_decoder(small);
    polarssd_frame_info first[FRAMES];
    uint64_t seed = 2, nodes[3][4];

    send_frames(small, FRAMES, 0.8f, &seed, sent, soft);
    polarssd_code_destroy(small); /* the decoder holds its own reference */
    OK(polarssd_decode(decoder, soft, FRAMES * 16, decoded, FRAMES * 11, first));
    OK(polarssd_decoder_set_channel(decoder, 1, 0.64));
    for (uint32_t search = POLARSSD_SEARCH_FAST; search <= POLARSSD_SEARCH_STACK; search++) {
        for (uint32_t metric = POLARSSD_METRIC_M0; metric <= POLARSSD_METRIC_M3; metric++) {
            OK(polarssd_decoder_set_search(decoder, search));
            OK(polarssd_decoder_set_metric(decoder, metric));
            OK(polarssd_decoder_reset_stats(decoder));
            OK(polarssd_decode(decoder, soft, FRAMES * 16, decoded, FRAMES * 11, info));
            for (size_t f = 0; f < FRAMES; f++)
                CHECK(fabs(info[f].cost - first[f].cost) < 1e-4);
            nodes[search][metric] = stats_of(decoder).nodes;
        }
    }
    CHECK(nodes[POLARSSD_SEARCH_FAST][2] < nodes[POLARSSD_SEARCH_BOUNDED][2]);
    CHECK(nodes[POLARSSD_SEARCH_BOUNDED][2] < nodes[POLARSSD_SEARCH_STACK][2]);
    CHECK(nodes[POLARSSD_SEARCH_STACK][2] < nodes[POLARSSD_SEARCH_STACK][POLARSSD_METRIC_M0]);
    polarssd_decoder_destroy(decoder);
}

static void statistics_add_up_the_frames(void) {
    polarssd_decoder *decoder = start(100);
    const uint64_t usual = polarssd_decoder_budget(decoder);
    uint64_t nodes = 0, most = 0, proven = 0;
    struct {
        polarssd_stats known;
        uint64_t later;
    } grown = {.later = 9};

    OK(polarssd_decoder_set_budget(decoder, 1));
    OK(decode_all(decoder));
    for (size_t f = 0; f < FRAMES; f++) {
        nodes += info[f].nodes;
        most = info[f].nodes > most ? info[f].nodes : most;
        proven += info[f].flags & POLARSSD_PROVEN_ML;
    }
    OK(polarssd_decoder_stats(decoder, &grown.known, sizeof grown));
    CHECK(grown.known.frames == FRAMES && grown.known.proven == proven && proven < FRAMES / 2);
    CHECK(grown.known.out_of_budget == FRAMES - proven && grown.known.rejected == 0);
    CHECK(grown.known.nodes == nodes && grown.known.max_nodes == most && grown.later == 0);
    REFUSED(polarssd_decoder_stats(decoder, &grown.known, sizeof &grown), LENGTH, "sizeof");

    CHECK(usual > 1 && polarssd_decoder_budget(decoder) == 1);
    OK(polarssd_decoder_reset_budget(decoder));
    CHECK(polarssd_decoder_budget(decoder) == usual);
    OK(polarssd_decoder_reset_stats(decoder));
    OK(polarssd_decoder_set_false_alarm(decoder, 1e-4));
    OK(decode_all(decoder));
    CHECK(stats_of(decoder).rejected == FRAMES && (info[0].flags & POLARSSD_REJECTED));
    polarssd_decoder_destroy(decoder);
}

static void bytes_give_the_results_of_floats(void) {
    polarssd_decoder *decoder = start(0.7f);
    uint8_t again[FRAMES * K];
    polarssd_frame_info same[FRAMES];
    double alike[FRAMES];

    for (size_t i = 0; i < FRAMES * N; i++)
        soft[i] = bytes[i] = (int8_t)fmaxf(-128, fminf(127, 64 * soft[i]));
    /* The word of zeros, against which the lowest value counts in full and is no certain bit. */
    for (size_t i = 0; i < N; i++)
        soft[i] = bytes[i] = i == 5 ? -128 : 127;
    for (uint32_t positive_bit = 0; positive_bit <= 1; positive_bit++) {
        OK(polarssd_decoder_set_positive_bit(decoder, positive_bit));
        OK(weigh_all(decoder, wrong));
        OK(polarssd_decode_i8(decoder, bytes, FRAMES * N, again, FRAMES * K, same));
        CHECK(same[0].cost == 128 && same[0].corrected == 1);
        CHECK(!memcmp(again, decoded, sizeof again) && !memcmp(same, info, sizeof same));
        memset(again, 9, sizeof again);
        OK(polarssd_decode_i8_with_confidence(decoder, bytes, FRAMES * N, again, FRAMES * K, NULL,
                                              alike));
        CHECK(!memcmp(again, decoded, sizeof again) && !memcmp(alike, wrong, sizeof alike));
    }
    polarssd_decoder_destroy(decoder);
}

static double expected_errors(polarssd_decoder *decoder) {
    double sum = 0;
    OK(weigh_all(decoder, wrong));
    for (size_t f = 0; f < FRAMES; f++) {
        CHECK(wrong[f] >= 0 && wrong[f] <= 1);
        sum += wrong[f];
    }
    return sum;
}

static void probabilities_follow_the_channel_until_it_is_reset(void) {
    polarssd_decoder *decoder = start(0.5f);
    const double estimated = expected_errors(decoder);
    OK(polarssd_decoder_set_channel(decoder, 1, 100));
    CHECK(estimated < 1 && expected_errors(decoder) > FRAMES / 2);
    OK(polarssd_decoder_reset_channel(decoder));
    CHECK(expected_errors(decoder) == estimated);

    memset(soft, 0, N * sizeof *soft);
    CHECK(expected_errors(decoder) > 0 && wrong[0] > 0.5);
    polarssd_decoder_destroy(decoder);
}

static void a_risk_gives_likely_frames(void) {
    polarssd_decoder *decoder = start(0.7f);
    polarssd_stats stats = {.likely = 99};
    uint64_t likely = 0;

    OK(polarssd_decoder_set_risk(decoder, 0.05));
    OK(decode_all(decoder));
    for (size_t f = 0; f < FRAMES; f++) {
        CHECK(info[f].flags == POLARSSD_PROVEN_ML || info[f].flags == POLARSSD_LIKELY_ML);
        likely += info[f].flags == POLARSSD_LIKELY_ML;
    }
    CHECK(likely > 0 && stats_of(decoder).likely == likely);
    /* The struct of version 1.0 ends before that count. */
    OK(polarssd_decoder_stats(decoder, &stats, offsetof(polarssd_stats, likely)));
    CHECK(stats.proven == FRAMES - likely && stats.out_of_budget == 0 && stats.likely == 99);

    OK(polarssd_decoder_set_risk(decoder, 0));
    OK(decode_all(decoder));
    CHECK(stats_of(decoder).likely == likely);
    polarssd_decoder_destroy(decoder);
}

static void the_frozen_set_can_be_replaced(void) {
    const uint32_t frozen[] = {16, 8, 4, 3, 2, 1, 0};
    polarssd_code *other = new_code("polar:64:57");
    polarssd_decoder *decoder = new_decoder(code);
    uint64_t seed = 3;

    OK(polarssd_decoder_set_budget(decoder, 12345));
    OK(polarssd_decoder_set_frozen(decoder, frozen, 7));
    CHECK(polarssd_decoder_message_length(decoder) == 57);
    CHECK(polarssd_decoder_budget(decoder) == 12345 && polarssd_code_message_length(code) == K);
    send_frames(other, 3, 0.2f, &seed, sent, soft);
    OK(polarssd_decode(decoder, soft, 3 * N, decoded, 3 * 57, NULL));
    CHECK(memcmp(decoded, sent, 3 * 57) == 0);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(other);
}

static void the_rnti_can_be_changed(void) {
    polarssd_code *dci = new_code("nr-dci:108:20"), *mine = NULL;
    polarssd_decoder *decoder = new_decoder(dci);
    uint64_t seed = 4;
    uint32_t rnti = 0;

    REFUSED(polarssd_code_rnti(code, &rnti), ARGUMENT, "nr-dci");
    REFUSED(polarssd_code_rnti(dci, NULL), NULL, "out");
    REFUSED(polarssd_code_with_rnti(code, 1, &mine), ARGUMENT, "nr-dci");
    REFUSED(polarssd_code_with_rnti(dci, 0x10000, &mine), ARGUMENT, "65536");
    REFUSED(polarssd_decoder_set_rnti(decoder, 0x10000), ARGUMENT, "65536");
    REFUSED(polarssd_decoder_set_frozen(decoder, NULL, 0), ARGUMENT, "38.212");
    OK(polarssd_code_with_rnti(dci, 0x4601, &mine));
    OK(polarssd_code_rnti(mine, &rnti));
    CHECK(rnti == 0x4601 && strstr(polarssd_code_spec(mine), "0x4601"));

    send_frames(mine, 1, 0, &seed, sent, soft);
    OK(polarssd_decoder_set_budget(decoder, 1000));
    OK(polarssd_decode(decoder, soft, 108, decoded, 20, info));
    CHECK(info[0].cost > 0);
    OK(polarssd_decoder_set_rnti(decoder, rnti));
    OK(polarssd_decode(decoder, soft, 108, decoded, 20, info));
    CHECK(info[0].cost == 0 && memcmp(decoded, sent, 20) == 0);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(mine);
    polarssd_code_destroy(dci);
}

static void lists(void) {
    /* The codeword 11000011 with its third value received wrong. */
    const float soft[8] = {-1.0f, -0.8f, -0.25f, 1.1f, 0.9f, 1.3f, -0.7f, -1.2f};
    polarssd_code *code = new_code("rm:8:4");
    polarssd_decoder *decoder = new_decoder(code);
    uint8_t bits[17 * 4];
    polarssd_frame_info info[17];

    OK(polarssd_decode_list(decoder, soft, 8, 17, bits, sizeof bits, info));
    CHECK(memcmp(bits, "\0\1\1\1", 4) == 0 && info[0].cost == 0.25);
    for (int i = 1; i < 16; i++)
        CHECK(info[i].flags == POLARSSD_PROVEN_ML && info[i].cost >= info[i - 1].cost);
    CHECK(info[16].flags == POLARSSD_REJECTED && info[16].cost > 1e300);
    OK(polarssd_decode_list(decoder, soft, 8, 2, bits, 8, NULL));

    REFUSED(polarssd_decode_list(decoder, soft, 8, 0, bits, 0, info), ARGUMENT, "count is 0");
    REFUSED(polarssd_decode_list(decoder, soft, 8, SIZE_MAX, bits, 4, info), ARGUMENT, "to 4096");
    REFUSED(polarssd_decode_list(decoder, soft, 4, 2, bits, 8, info), LENGTH, "one frame");
    REFUSED(polarssd_decode_list(decoder, soft, 8, 2, bits, 4, info), LENGTH, "messages");
    REFUSED(polarssd_decode_list(decoder, soft, 8, 2, NULL, 8, info), NULL, "messages");
    REFUSED(polarssd_decode_list(NULL, soft, 8, 2, bits, 8, info), NULL, "decoder");
    REFUSED(polarssd_decode_list(decoder, soft, 8, 2, (uint8_t *)info, 8, info), ARGUMENT,
            "overlap");
    CHECK(stats_of(decoder).frames == 2);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
}

/* The a posteriori LLR of a bit of rm:8:4, from all 16 words. Bits 8 to 11 are the message. */
static double exact_llr(const polarssd_code *small, const float *llrs, int index) {
    double sums[2] = {0, 0};
    for (int number = 0; number < 16; number++) {
        uint8_t bits[12];
        double cost = 0;
        for (int i = 0; i < 4; i++)
            bits[8 + i] = number >> i & 1;
        OK(polarssd_encode(small, bits + 8, 4, bits, 8));
        for (int i = 0; i < 8; i++)
            cost += bits[i] * llrs[i];
        sums[bits[index]] += exp(-cost);
    }
    return log(sums[0] / sums[1]);
}

static void soft_output_is_near_that_of_all_words(void) {
    const float llrs[8] = {-1.0f, -0.8f, -0.25f, 1.1f, 0.9f, 1.3f, -0.7f, -1.2f};
    polarssd_code *small = new_code("rm:8:4");
    polarssd_decoder *decoder = new_decoder(small);
    float out[12];

    OK(polarssd_decoder_set_channel(decoder, 1, 2));
    OK(polarssd_decode_soft(decoder, llrs, 8, out, 8, out + 8, 4, info));
    for (int i = 0; i < 12; i++)
        CHECK(fabs(out[i] - exact_llr(small, llrs, i)) < 0.5);
    CHECK(info[0].cost == 0.25 && info[0].flags == POLARSSD_PROVEN_ML);
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(small);
}

static void either_soft_output_can_be_left_out(void) {
    static float word[FRAMES * N], message[FRAMES * K], alone[FRAMES * N];
    polarssd_decoder *decoder = start(0.6f);
    polarssd_frame_info same[FRAMES];

    OK(decode_all(decoder));
    OK(polarssd_decode_soft(decoder, soft, FRAMES * N, word, FRAMES * N, message, FRAMES * K,
                            NULL));
    OK(polarssd_decode_soft(decoder, soft, FRAMES * N, alone, FRAMES * N, NULL, 0, NULL));
    CHECK(memcmp(alone, word, sizeof word) == 0);
    OK(polarssd_decode_soft(decoder, soft, FRAMES * N, NULL, 0, alone, FRAMES * K, NULL));
    CHECK(memcmp(alone, message, sizeof message) == 0);
    OK(polarssd_decode_soft(decoder, soft, FRAMES * N, NULL, 0, NULL, 0, same));
    CHECK(memcmp(same, info, sizeof same) == 0 && stats_of(decoder).frames == 5 * FRAMES);
    OK(polarssd_decode_soft(decoder, NULL, 0, NULL, 0, NULL, 0, NULL));
    polarssd_decoder_destroy(decoder);
}

static void bad_buffers_for_soft_output_change_nothing(void) {
    polarssd_decoder *d = start(0.6f);
    float word[N + K] = {0}, *message = word + N;

    REFUSED(polarssd_decode_soft(NULL, soft, N, word, N, message, K, info), NULL, "decoder");
    REFUSED(polarssd_decode_soft(d, NULL, N, word, N, message, K, info), NULL, "soft");
    REFUSED(polarssd_decode_soft(d, soft, N, NULL, N, message, K, info), NULL, "word_llr");
    REFUSED(polarssd_decode_soft(d, soft, N, word, N, NULL, K, info), NULL, "message_llr");
    REFUSED(polarssd_decode_soft(d, soft, N - 1, NULL, 0, NULL, 0, info), LENGTH, "soft");
    REFUSED(polarssd_decode_soft(d, soft, N, word, K, message, K, info), LENGTH, "word_llr");
    REFUSED(polarssd_decode_soft(d, soft, N, word, 0, message, K, info), LENGTH, "word_llr");
    REFUSED(polarssd_decode_soft(d, soft, N, word, N, message, N, info), LENGTH, "message_llr");
    REFUSED(polarssd_decode_soft(d, word, N, word, N, NULL, 0, info), ARGUMENT,
            "soft and word_llr overlap");
    REFUSED(polarssd_decode_soft(d, soft, N, word, N, message - 1, K, info), ARGUMENT,
            "word_llr and message_llr overlap");
    REFUSED(polarssd_decode_soft(d, soft, N, NULL, 0, (float *)info, K, info), ARGUMENT,
            "message_llr and info overlap");
    for (size_t i = 0; i < N + K; i++)
        CHECK(word[i] == 0);
    CHECK(stats_of(d).frames == 0);
    polarssd_decoder_destroy(d);
}

int main(void) {
    strings();
    lists();
    code = new_code("rm:64:42");
    codes();
    null_pointers();
    bad_buffers_change_nothing();
    bad_settings_change_nothing();
    frame_info_describes_the_codeword();
    every_search_and_metric_finds_the_same_cost();
    statistics_add_up_the_frames();
    bytes_give_the_results_of_floats();
    probabilities_follow_the_channel_until_it_is_reset();
    soft_output_is_near_that_of_all_words();
    either_soft_output_can_be_left_out();
    bad_buffers_for_soft_output_change_nothing();
    a_risk_gives_likely_frames();
    the_frozen_set_can_be_replaced();
    the_rnti_can_be_changed();
    polarssd_code_destroy(code);
    return 0;
}
