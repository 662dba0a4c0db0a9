/* What the 5G scanner's functions do, and what they refuse. Run it in the checkout's top folder. */
#include "check.h"

#include <math.h>

enum { SAMPLES = 40000, BUFFER = 777 };

static float iq[2 * SAMPLES];

static void read_recording(void) {
    static int8_t bytes[2 * SAMPLES];
    FILE *file = fopen("gr-polarssd/examples/recording/cells.sigmf-data", "rb");
    CHECK(file && fread(bytes, 1, sizeof bytes, file) == sizeof bytes);
    fclose(file);
    for (size_t i = 0; i < 2 * SAMPLES; i++)
        iq[i] = bytes[i];
}

/* Checks each waiting block against the one that was sent, and returns their number. */
static size_t pull_all(polarssd_nr_scanner *scanner, uint64_t start) {
    for (size_t blocks = 0;; blocks++) {
        polarssd_nr_block block;
        uint32_t found;
        OK(polarssd_nr_scanner_pull(scanner, &block, &found));
        if (!found)
            return blocks;
        CHECK(block.offset - start >= 11517 && block.offset - start <= 11520);
        CHECK(block.pci == 808 && block.ssb_index == 0 && block.scs == 15000);
        CHECK(block.sfn == 500 && block.half_frame == 0 && block.mib == 0x3e0e24);
        CHECK(block.ssb_frequency == 2142.05e6 && fabs(block.frequency_offset + 17136) < 500);
        CHECK(block.k_ssb == 0 && block.scs_common == 15000 && block.dmrs_type_a_position == 3);
        CHECK(block.coreset_zero == 12 && block.search_space_zero == 4);
        CHECK(block.barred == 0 && block.intra_frequency_reselection == 1);
        CHECK(fabs(block.snr_db + 4) < 1.5 && block.info.corrected > 150);
    }
}

static void scan_twice(polarssd_nr_scanner *scanner) {
    uint64_t count;
    iq[9] = NAN;
    for (uint64_t start = 0; start < 2 * SAMPLES; start += SAMPLES) {
        size_t blocks = 0;
        for (size_t done = 0, taken; done < SAMPLES; done += taken) {
            const size_t offered = SAMPLES - done < BUFFER ? SAMPLES - done : BUFFER;
            OK(polarssd_nr_scanner_push_complex(scanner, iq + 2 * done, offered, &taken));
            CHECK(taken > 0);
            blocks += pull_all(scanner, start);
        }
        OK(polarssd_nr_scanner_finish(scanner));
        CHECK(blocks + pull_all(scanner, start) == 1);
    }
    OK(polarssd_nr_scanner_non_finite_samples(scanner, &count));
    CHECK(count == 2);
}

static void bad_calls(polarssd_nr_scanner *scanner) {
    polarssd_nr_scanner *made = NULL;
    polarssd_nr_block block;
    uint32_t found;
    size_t taken;
    REFUSED(polarssd_nr_scanner_create(2e6, 2140e6, 0, 0, &made), ARGUMENT, "cannot hold");
    REFUSED(polarssd_nr_scanner_create(10e6, NAN, 0, 0, &made), ARGUMENT, "center frequency");
    REFUSED(polarssd_nr_scanner_create(10e6, 2140e6, 0, 15, &made), ARGUMENT, "15000 or 30000");
    REFUSED(polarssd_nr_scanner_create(10e6, 2140e6, 0, 0, NULL), NULL, "out");
    CHECK(made == NULL);
    REFUSED(polarssd_nr_scanner_push_complex(NULL, iq, 1, &taken), NULL, "scanner");
    REFUSED(polarssd_nr_scanner_push_complex(scanner, NULL, 1, &taken), NULL, "iq");
    REFUSED(polarssd_nr_scanner_push_complex(scanner, iq, 1, NULL), NULL, "taken");
    REFUSED(polarssd_nr_scanner_push_complex(scanner, iq, SIZE_MAX, &taken), LENGTH, "iq");
    REFUSED(polarssd_nr_scanner_pull(scanner, NULL, &found), NULL, "block");
    REFUSED(polarssd_nr_scanner_pull(scanner, &block, NULL), NULL, "found");
    REFUSED(polarssd_nr_scanner_pull(scanner, &block, &block.pci), ARGUMENT, "overlap");
    REFUSED(polarssd_nr_scanner_finish(NULL), NULL, "scanner");
    REFUSED(polarssd_nr_scanner_non_finite_samples(scanner, NULL), NULL, "count");
    OK(polarssd_nr_scanner_push_complex(scanner, NULL, 0, &taken));
    CHECK(taken == 0);
}

int main(void) {
    polarssd_nr_scanner *scanner = NULL;
    read_recording();
    OK(polarssd_nr_scanner_create(10e6, 2140e6, 2142.05e6, 0, &scanner));
    bad_calls(scanner);
    scan_twice(scanner);
    polarssd_nr_scanner_destroy(scanner);
    polarssd_nr_scanner_destroy(NULL);
    return 0;
}
