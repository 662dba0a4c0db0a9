/* A program that uses polarssd and the library of other.rs. */
#include "../c_abi/check.h"

#include <stdbool.h>

bool other_catches_a_panic(void);

int main(void) {
    polarssd_code *code = new_code("rm:64:42");
    polarssd_decoder *decoder = new_decoder(code);
    uint8_t sent[42], message[42];
    float soft[64];
    uint64_t seed = 1;

    send_frames(code, 1, 0.3f, &seed, sent, soft);
    OK(polarssd_decode(decoder, soft, 64, message, 42, NULL));
    CHECK(memcmp(message, sent, 42) == 0);
    REFUSED(polarssd_decoder_set_positive_bit(decoder, 7), ARGUMENT, "7");
    CHECK(other_catches_a_panic());
    polarssd_decoder_destroy(decoder);
    polarssd_code_destroy(code);
    return 0;
}
