/* A program written for version 1.0. Every later 1.x must build and run it unchanged:
 * NEVER EDIT THIS FILE. It includes nothing but the public header, and spells out the numbers
 * that programs already built rely on. */
#include <polarssd.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) expect(condition, __LINE__)

static void expect(int condition, int line) {
    if (!condition) {
        fprintf(stderr, "line %d failed; last error: %s\n", line, polarssd_last_error());
        exit(1);
    }
}

/* The message encodes to the codeword, and comes back through one wrong symbol. The pairs are from
 * tests/codes/encoding.txt, which credits their encoders. */
static void round_trip(const char *spec, const char *message_text, const char *codeword_text) {
    const size_t k = strlen(message_text), n = strlen(codeword_text);
    uint8_t message[128], codeword[128], decoded[128];
    float soft[128];
    polarssd_code *code;
    polarssd_decoder *decoder;
    polarssd_frame_info info;

    EXPECT(polarssd_code_parse(spec, &code) == 0 && polarssd_decoder_create(code, &decoder) == 0);
    EXPECT(polarssd_code_length(code) == n && polarssd_code_message_length(code) == k);
    for (size_t i = 0; i < k; i++)
        message[i] = message_text[i] == '1';
    EXPECT(polarssd_encode(code, message, k, codeword, n) == 0);
    polarssd_code_destroy(code);
    for (size_t i = 0; i < n; i++) {
        EXPECT(codeword[i] == (codeword_text[i] == '1'));
        soft[i] = (codeword[i] ? -1.0f : 1.0f) * (i == 2 ? -0.25f : 1.0f);
    }
    EXPECT(polarssd_decode(decoder, soft, n, decoded, k, &info) == 0);
    EXPECT(memcmp(decoded, message, k) == 0);
    EXPECT(info.flags == 1 && info.corrected == 1 && info.cost > 0.249 && info.cost < 0.251);
    polarssd_decoder_destroy(decoder);
}

static void settings(void) {
    const uint32_t frozen[] = {0, 1, 2, 4}, *got;
    const float soft[] = {1, 1, -1, -1, -1, -1, 1, 1}; /* positive for 1 */
    uint8_t message[4];
    size_t count;
    polarssd_code *code;
    polarssd_decoder *decoder;
    polarssd_stats stats;

    EXPECT(polarssd_code_create(8, frozen, 1, &code) == 0);
    EXPECT(polarssd_code_frozen(code, &got, &count) == 0 && count == 1 && got[0] == 0);
    EXPECT(strncmp(polarssd_code_spec(code), "polar:8:7", 9) == 0);
    EXPECT(polarssd_decoder_create(code, &decoder) == 0);
    EXPECT(polarssd_decoder_set_frozen(decoder, frozen, 4) == 0);
    EXPECT(polarssd_decoder_message_length(decoder) == 4);
    EXPECT(polarssd_decoder_set_search(decoder, 2) == 0);
    EXPECT(polarssd_decoder_set_metric(decoder, 1) == 0);
    EXPECT(polarssd_decoder_set_channel(decoder, 1, 0.5) == 0);
    EXPECT(polarssd_decoder_set_positive_bit(decoder, 1) == 0);
    EXPECT(polarssd_decoder_set_false_alarm(decoder, 1) == 0);
    EXPECT(polarssd_decoder_set_budget(decoder, 0) == 0 && polarssd_decoder_budget(decoder) == 0);
    EXPECT(polarssd_decoder_reset_budget(decoder) == 0 && polarssd_decoder_budget(decoder) > 0);
    EXPECT(polarssd_decode(decoder, soft, 8, message, 4, NULL) == 0);
    EXPECT(memcmp(message, "\0\1\1\1", 4) == 0);
    EXPECT(polarssd_decoder_stats(decoder, &stats, 56) == 0);
    EXPECT(stats.frames == 1 && stats.proven == 1 && stats.out_of_budget + stats.rejected == 0);
    EXPECT(stats.nodes > 0 && stats.max_nodes == stats.nodes && stats.peak_stack > 0);
    EXPECT(polarssd_decoder_reset_stats(decoder) == 0);

    EXPECT(polarssd_decoder_reset_stats(NULL) == 1);
    EXPECT(polarssd_code_parse("polar:48:24", &code) == 2);
    EXPECT(polarssd_decoder_set_rnti(decoder, 1) == 3);
    EXPECT(polarssd_decode(decoder, soft, 7, message, 4, NULL) == 4);
    EXPECT(*polarssd_status_string(4) && *polarssd_last_error());
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
}

static void one_burst(void) {
    /* The sync word 1ACFFC1D, then the codeword of 001000111010. */
    const char *burst = "00011010110011111111110000011101"
                        "00001101110111110010110100111001";
    float iq[2 * 200] = {0};
    uint8_t message[12];
    uint32_t found;
    size_t taken;
    polarssd_code *code;
    polarssd_receiver *receiver;
    polarssd_received_frame frame;

    for (size_t i = 0; i < 64; i++)
        iq[2 * (70 + i) + 1] = burst[i] == '1' ? -3 : 3;
    EXPECT(polarssd_code_parse("nr-uci:32:12", &code) == 0);
    EXPECT(polarssd_receiver_create(code, "1ACFFC1D", &receiver) == 0);
    polarssd_code_destroy(code);
    EXPECT(polarssd_receiver_set_frames_per_burst(receiver, 1) == 0);
    EXPECT(polarssd_receiver_set_false_alarm(receiver, 0.01) == 0);
    EXPECT(polarssd_receiver_set_budget(receiver, 1) == 0);
    EXPECT(polarssd_receiver_reset_budget(receiver) == 0);
    EXPECT(polarssd_receiver_push_real(receiver, iq, 10, &taken) == 0 && taken == 10);
    EXPECT(polarssd_receiver_push_complex(receiver, iq, 200, &taken) == 0 && taken == 200);
    EXPECT(polarssd_receiver_finish(receiver) == 0);
    EXPECT(polarssd_receiver_pull(receiver, message, 12, &frame, &found) == 0 && found == 1);
    EXPECT(memcmp(message, "\0\0\1\0\0\0\1\1\1\0\1\0", 12) == 0);
    EXPECT(frame.burst_offset == 80 && frame.offset == 112 && frame.index == 0);
    EXPECT(frame.snr_db > 20 && frame.frequency < 1e-3 && frame.info.flags == 1);
    polarssd_receiver_destroy(receiver);
}

static void another_rnti(void) {
    polarssd_code *code, *other;
    uint32_t rnti;

    EXPECT(polarssd_code_parse("nr-dci:108:8", &code) == 0);
    EXPECT(polarssd_code_rnti(code, &rnti) == 0 && rnti == 0xFFFF);
    EXPECT(polarssd_code_with_rnti(code, 7, &other) == 0);
    EXPECT(polarssd_code_rnti(other, &rnti) == 0 && rnti == 7);
    polarssd_code_destroy(code);
    polarssd_code_destroy(other);
}

int main(void) {
    EXPECT(strncmp(polarssd_version(), "1.", 2) == 0);
    round_trip("polar:16:8", "01001100", "1100000000110000");
    round_trip("rm:8:4,systematic", "0111", "01010101");
    round_trip("rm:32:16,order=natural", "0001000010101110", "00011011111001001011000101001110");
    round_trip("polar:64:32,design=nr,crc=crc6", "10110110011001110011101011111010",
               "1011100001110100001001111011111001101100000001011100111100001100");
    round_trip("pac:64:22,conv=1101", "0100010001111011011110",
               "0011011000110110010111001100100100001010000010101111010111111010");
    round_trip("nr-uci:32:12", "001000111010", "00001101110111110010110100111001");
    settings();
    one_burst();
    another_rnti();
    return 0;
}
