/*
 * polarssd: exact maximum-likelihood decoding of short block codes.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Bits      One byte each, 0 or 1, first bit first.
 * Soft      A POSITIVE SOFT VALUE MEANS 0, unless polarssd_decoder_set_positive_bit says 1. The
 *           wrong sign raises no error and often flips only one message bit. Samples or LLRs at
 *           any positive scale will do. 0 and NaN are erasures, an infinity is a certain bit.
 * Errors    A function that can fail returns a polarssd_status, and polarssd_last_error then
 *           names the cause. A failed call changes neither the object nor the outputs.
 * Pointers  Lengths count items, not bytes. A buffer may be NULL when its length is 0. The
 *           buffers of one call must not overlap, and none is kept after the call.
 * Owners    Free each object once, with its own destroy function, which accepts NULL. Objects
 *           can be destroyed in any order. Strings and arrays that are returned belong to the
 *           library.
 * Threads   A code never changes and can be shared. Any other object belongs to one thread at
 *           a time.
 * Floats    On x86-64 and AArch64 the caller's floating-point traps, rounding mode and flushing
 *           of subnormals are set aside during a call. Elsewhere they must be the defaults.
 */

#ifndef POLARSSD_H
#define POLARSSD_H

/* Generated from src/ffi by cbindgen: edit there, then run `make header`. */

#include <stddef.h>
#include <stdint.h>

/**
 * The paper's metric M0: the length of the path.
 */
#define POLARSSD_METRIC_M0 0

/**
 * The paper's metric M1: the path's likelihood. It depends on the channel setting.
 */
#define POLARSSD_METRIC_M1 1

/**
 * The paper's metric M2, M1's form at high SNR. The default.
 */
#define POLARSSD_METRIC_M2 2

/**
 * The paper's metric M3, M1's form at low SNR. It depends on the channel setting.
 */
#define POLARSSD_METRIC_M3 3

/**
 * The sphere search on the successive-cancellation tree. The default, and the one for real use.
 */
#define POLARSSD_SEARCH_FAST 0

/**
 * The paper's search with a tighter radius.
 */
#define POLARSSD_SEARCH_BOUNDED 1

/**
 * The paper's search, to the letter.
 */
#define POLARSSD_SEARCH_STACK 2

/**
 * Frame flag: no codeword is more likely than the one returned. A frame that is not proven,
 * likely or rejected ran out of budget, and has the best codeword found until then.
 */
#define POLARSSD_PROVEN_ML 1

/**
 * Frame flag: the frame failed the false-alarm test. A message is written all the same.
 */
#define POLARSSD_REJECTED 2

/**
 * Frame flag: the frame held a NaN, which was taken as an erasure.
 */
#define POLARSSD_HAD_NAN 4

/**
 * Frame flag: the search stopped without a proof, at the risk. See polarssd_decoder_set_risk.
 */
#define POLARSSD_LIKELY_ML 8

/**
 * The longest list.
 */
#define POLARSSD_MAX_LIST 4096

/**
 * A code. It never changes, and can be shared between threads.
 */
typedef struct polarssd_code polarssd_code;

/**
 * A decoder, with its settings and working memory. It belongs to one thread at a time.
 */
typedef struct polarssd_decoder polarssd_decoder;

/**
 * Finds the SS/PBCH blocks of 5G NR cells in a stream of samples, and decodes their MIBs. It
 * covers FR1, at any sample rate that holds a block, and with a clock up to 20 ppm off. The blocks
 * come in the order of their offsets, and do not depend on how the stream is cut into buffers.
 * A scanner belongs to one thread at a time, and its memory does not grow with the stream.
 * A library that was built without the Cargo feature nr-scan lacks its functions.
 */
typedef struct polarssd_nr_scanner polarssd_nr_scanner;

/**
 * Finds bursts in a stream of one sample per symbol, and decodes their frames. A burst is a
 * sync word and then codewords, in BPSK with 0 as +1, at any gain and phase. The frames do not
 * depend on how the stream is cut into buffers. A receiver belongs to one thread at a time,
 * and its memory is fixed when it is made.
 */
typedef struct polarssd_receiver polarssd_receiver;

/**
 * The outcome of a call: POLARSSD_OK or a POLARSSD_ERROR_ value. Later versions may add errors.
 */
typedef int32_t polarssd_status;

/**
 * What decoding one frame found.
 */
typedef struct {
    /**
     * Tree nodes visited.
     */
    uint64_t nodes;
    /**
     * The sum of |soft| where the codeword disagrees with the hard decision. Infinite if
     * certain bits contradict each other.
     */
    double cost;
    /**
     * POLARSSD_PROVEN_ML, POLARSSD_LIKELY_ML, POLARSSD_REJECTED and POLARSSD_HAD_NAN. Ignore
     * other bits.
     */
    uint32_t flags;
    /**
     * The number of positions where the codeword disagrees with the hard decision.
     */
    uint32_t corrected;
    /**
     * For later versions.
     */
    uint64_t reserved[2];
} polarssd_frame_info;

/**
 * Totals since the decoder was made or its statistics were reset. Later versions may append.
 */
typedef struct {
    /**
     * Frames decoded.
     */
    uint64_t frames;
    /**
     * Frames proven to be maximum likelihood.
     */
    uint64_t proven;
    /**
     * Frames whose search the budget ended.
     */
    uint64_t out_of_budget;
    /**
     * Frames that failed the false-alarm test.
     */
    uint64_t rejected;
    /**
     * Tree nodes visited.
     */
    uint64_t nodes;
    /**
     * The most nodes visited in one frame.
     */
    uint64_t max_nodes;
    /**
     * The most paths that waited at once.
     */
    uint64_t peak_stack;
    /**
     * Frames whose search stopped at the risk.
     */
    uint64_t likely;
} polarssd_stats;

/**
 * One decoded SS/PBCH block: where it was found, and what its cell broadcasts.
 */
typedef struct {
    /**
     * The sample where the PSS symbol starts, after its cyclic prefix. It is counted from the
     * first sample ever pushed.
     */
    uint64_t offset;
    /**
     * The raster point, or the frequency that was given, in Hz.
     */
    double ssb_frequency;
    /**
     * How far above `ssb_frequency` the block was received, in Hz.
     */
    double frequency_offset;
    /**
     * The mean power of a PBCH subcarrier over the noise and interference on it, in dB. It lies
     * between -60 and 60.
     */
    double snr_db;
    /**
     * The block's subcarrier spacing in Hz.
     */
    uint32_t scs;
    /**
     * The physical cell identity, from 0 to 1007.
     */
    uint32_t pci;
    /**
     * The block's place in its burst, from 0 to 7. In shared spectrum, its candidate index up to 19.
     */
    uint32_t ssb_index;
    /**
     * All ten bits of the system frame number.
     */
    uint32_t sfn;
    /**
     * The half of that frame: 0 or 1.
     */
    uint32_t half_frame;
    /**
     * The 24 bits of the BCCH-BCH message, the first highest.
     */
    uint32_t mib;
    /**
     * All five bits of the subcarrier offset k_SSB. Above 23, the block points to no SIB1.
     */
    uint32_t k_ssb;
    /**
     * subCarrierSpacingCommon in Hz.
     */
    uint32_t scs_common;
    /**
     * dmrs-TypeA-Position: 2 or 3.
     */
    uint32_t dmrs_type_a_position;
    /**
     * controlResourceSetZero, from 0 to 15.
     */
    uint32_t coreset_zero;
    /**
     * searchSpaceZero, from 0 to 15.
     */
    uint32_t search_space_zero;
    /**
     * 1 if cellBarred is "barred", or else 0.
     */
    uint16_t barred;
    /**
     * 1 if intraFreqReselection is "allowed", or else 0.
     */
    uint16_t intra_frequency_reselection;
    /**
     * The decoder's report on the 864 soft bits.
     */
    polarssd_frame_info info;
    /**
     * For later versions.
     */
    uint64_t reserved[4];
} polarssd_nr_block;

/**
 * Where a frame was found, and how it was decoded.
 */
typedef struct {
    /**
     * The index of the codeword's first sample, counted from the first sample ever pushed.
     */
    uint64_t offset;
    /**
     * The same for the sync word of its burst.
     */
    uint64_t burst_offset;
    /**
     * The frame's place in its burst, from 0.
     */
    uint64_t index;
    /**
     * Es/N0 in dB, estimated from this frame alone. It lies between -60 and 60.
     */
    double snr_db;
    /**
     * The estimated carrier offset, in cycles per symbol.
     */
    double frequency;
    /**
     * The decoder's report, for soft values scaled to unit amplitude. POLARSSD_REJECTED is also
     * set if the signal has gone.
     */
    polarssd_frame_info info;
    /**
     * The estimated probability that the message is wrong. It is 1 unless
     * polarssd_receiver_set_confidence has asked for it.
     */
    double error_probability;
    /**
     * For later versions.
     */
    uint64_t reserved[3];
} polarssd_received_frame;

/**
 * The call succeeded.
 */
#define POLARSSD_OK 0

/**
 * A pointer that is needed was NULL.
 */
#define POLARSSD_ERROR_NULL 1

/**
 * A spec or a frozen set names no code.
 */
#define POLARSSD_ERROR_SPEC 2

/**
 * A value is outside its range, or a buffer is misaligned or overlaps another.
 */
#define POLARSSD_ERROR_ARGUMENT 3

/**
 * A buffer does not hold the right number of whole frames.
 */
#define POLARSSD_ERROR_LENGTH 4

/**
 * A bug in the library stopped the call. Ignore its outputs and destroy the object.
 */
#define POLARSSD_ERROR_INTERNAL 5

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Builds the code that `spec` names: "FAMILY:N:K[,OPTION...]", such as "rm:64:42" or
 * "polar:128:64,design=nr,crc=crc11". Free `*out` with polarssd_code_destroy.
 */
polarssd_status polarssd_code_parse(const char *spec, polarssd_code **out);

/**
 * Builds the polar code of `length` bits, a power of two from 2 to 1024, that freezes `count`
 * positions to zero. Positions are zero-based, in any order. Codewords are in reversed order,
 * as in GNU Radio. Free `*out` with polarssd_code_destroy.
 */
polarssd_status polarssd_code_create(size_t length,
                                     const uint32_t *frozen,
                                     size_t count,
                                     polarssd_code **out);

/**
 * Makes the same nr-dci code for another RNTI, from 0 to 0xFFFF, without constructing it again.
 * Refused for other families. Free `*out` with polarssd_code_destroy.
 */
polarssd_status polarssd_code_with_rnti(const polarssd_code *code,
                                        uint32_t rnti,
                                        polarssd_code **out);

/**
 * Writes the RNTI of an nr-dci code. Refused for other families.
 */
polarssd_status polarssd_code_rnti(const polarssd_code *code, uint32_t *out);

/**
 * N, the number of bits sent per frame. 0 for NULL.
 */
size_t polarssd_code_length(const polarssd_code *code);

/**
 * K, the number of message bits per frame, CRC not counted. 0 for NULL.
 */
size_t polarssd_code_message_length(const polarssd_code *code);

/**
 * The spec in full, which parses back to the same code. It lives as long as `code`.
 * Empty for NULL.
 */
const char *polarssd_code_spec(const polarssd_code *code);

/**
 * Points `*frozen` at the `*count` frozen positions, ascending, or at NULL if there are none.
 * They live as long as `code`. For the 5G families they are positions in the mother code.
 * Only polar, rm, pac and the 5G families have a frozen set, and nr-uci only from 12 bits on.
 * Any other code is refused.
 */
polarssd_status polarssd_code_frozen(const polarssd_code *code,
                                     const uint32_t **frozen,
                                     size_t *count);

/**
 * Frees a code. Decoders made from it keep working.
 */
void polarssd_code_destroy(polarssd_code *code);

/**
 * Encodes any whole number of frames: K bits of `message` to N bits of `codeword` each.
 * A message byte other than 0 or 1 is refused.
 */
polarssd_status polarssd_encode(const polarssd_code *code,
                                const uint8_t *message,
                                size_t message_len,
                                uint8_t *codeword,
                                size_t codeword_len);

/**
 * Makes a decoder with the default settings. It holds its own reference to the code.
 * Free `*out` with polarssd_decoder_destroy.
 */
polarssd_status polarssd_decoder_create(const polarssd_code *code, polarssd_decoder **out);

/**
 * Frees a decoder.
 */
void polarssd_decoder_destroy(polarssd_decoder *decoder);

/**
 * Decodes any whole number of frames: N values of `soft` to K bits of `message` each.
 * `info` is NULL or has one entry per frame.
 *
 * It allocates nothing. It is fastest with some hundred frames a call, and a frame's result does
 * not depend on the others. A frame that is unproven or rejected is no error: see its flags.
 */
polarssd_status polarssd_decode(polarssd_decoder *decoder,
                                const float *soft,
                                size_t soft_len,
                                uint8_t *message,
                                size_t message_len,
                                polarssd_frame_info *info);

/**
 * As polarssd_decode, for 8-bit soft values. The result is that of the same values as floats, so
 * -128 is a value like any other.
 */
polarssd_status polarssd_decode_i8(polarssd_decoder *decoder,
                                   const int8_t *soft,
                                   size_t soft_len,
                                   uint8_t *message,
                                   size_t message_len,
                                   polarssd_frame_info *info);

/**
 * As polarssd_decode, and for each frame the estimated probability that its message is wrong.
 * `error_probability` has one entry per frame. Asking for it changes no message and no flag.
 */
polarssd_status polarssd_decode_with_confidence(polarssd_decoder *decoder,
                                                const float *soft,
                                                size_t soft_len,
                                                uint8_t *message,
                                                size_t message_len,
                                                polarssd_frame_info *info,
                                                double *error_probability);

/**
 * As polarssd_decode_with_confidence, for 8-bit soft values.
 */
polarssd_status polarssd_decode_i8_with_confidence(polarssd_decoder *decoder,
                                                   const int8_t *soft,
                                                   size_t soft_len,
                                                   uint8_t *message,
                                                   size_t message_len,
                                                   polarssd_frame_info *info,
                                                   double *error_probability);

/**
 * K, the number of message bits per frame, which follows the frozen set. 0 for NULL.
 */
size_t polarssd_decoder_message_length(const polarssd_decoder *decoder);

/**
 * Replaces the frozen set of this decoder's code with `count` positions, in any order, frozen
 * to zero. N, the code's other options and the decoder's settings stay; K follows (see
 * polarssd_decoder_message_length). Only polar, rm and pac codes without rate matching can
 * take another set.
 */
polarssd_status polarssd_decoder_set_frozen(polarssd_decoder *decoder,
                                            const uint32_t *frozen,
                                            size_t count);

/**
 * Chooses a POLARSSD_METRIC_ value: the order in which paths are tried, which changes the
 * effort but not the cost of a proven frame. The fast search runs alike under all four.
 */
polarssd_status polarssd_decoder_set_metric(polarssd_decoder *decoder, uint32_t metric);

/**
 * Chooses a POLARSSD_SEARCH_ value. All three are exact.
 */
polarssd_status polarssd_decoder_set_search(polarssd_decoder *decoder, uint32_t search);

/**
 * Describes the channel: the symbols' amplitude and the variance of the noise, both positive
 * and finite. The LLR of a soft value y is then `2 * amplitude * y / noise_variance`, so 1 and 2
 * take the input as LLRs.
 *
 * Until this is called, the risk, the error probabilities and soft output estimate that scale
 * from each frame, and the paper's searches assume 1 and 1.
 */
polarssd_status polarssd_decoder_set_channel(polarssd_decoder *decoder,
                                             double amplitude,
                                             double noise_variance);

/**
 * Forgets the channel, so that the scale is again estimated from each frame.
 */
polarssd_status polarssd_decoder_reset_channel(polarssd_decoder *decoder);

/**
 * Lets the fast search stop once the estimated chance that it has yet to meet the word that was
 * sent is below `probability`, which is at least 0 and below 1. Such a frame gets
 * POLARSSD_LIKELY_ML. 0, the default, searches for a proof, as the paper's searches always do.
 * So does a risk that is too small to save the code any time.
 */
polarssd_status polarssd_decoder_set_risk(polarssd_decoder *decoder, double probability);

/**
 * Says which bit a positive soft value means: 0, the default, or 1, as in GNU Radio.
 */
polarssd_status polarssd_decoder_set_positive_bit(polarssd_decoder *decoder, uint32_t bit);

/**
 * Limits the nodes visited per frame. When they run out, the best codeword so far is returned
 * without POLARSSD_PROVEN_ML. 0 lifts the limit: memory stays bounded, but time does not.
 */
polarssd_status polarssd_decoder_set_budget(polarssd_decoder *decoder, uint64_t nodes);

/**
 * Returns to the default budget, which depends on the code and the search.
 */
polarssd_status polarssd_decoder_reset_budget(polarssd_decoder *decoder);

/**
 * The budget in force, in nodes per frame. 0 if it is lifted, and for NULL.
 */
uint64_t polarssd_decoder_budget(const polarssd_decoder *decoder);

/**
 * Sets the largest share of frames of noise that may be accepted, above 0 and at most 1. Other
 * frames get POLARSSD_REJECTED. The default, 1, accepts all. A CRC check cannot do this job:
 * the decoder's output always passes it.
 */
polarssd_status polarssd_decoder_set_false_alarm(polarssd_decoder *decoder, double probability);

/**
 * Changes the RNTI of an nr-dci decoder, from 0 to 0xFFFF. It allocates nothing, and is cheap
 * enough to call before each candidate. Refused for other families.
 */
polarssd_status polarssd_decoder_set_rnti(polarssd_decoder *decoder, uint32_t rnti);

/**
 * Writes the decoder's totals. `size` is `sizeof(*out)`, so that the struct can grow: fields
 * that this library does not know are set to 0.
 */
polarssd_status polarssd_decoder_stats(const polarssd_decoder *decoder,
                                       polarssd_stats *out,
                                       size_t size);

/**
 * Sets the decoder's totals to 0.
 */
polarssd_status polarssd_decoder_reset_stats(polarssd_decoder *decoder);

/**
 * The `count` likeliest messages of one frame, best first: `count * K` bits, and `count` entries
 * of `info` unless that is NULL. An entry has POLARSSD_PROVEN_ML if no codeword missing from the
 * list costs less than it.
 *
 * `count` is from 1 to POLARSSD_MAX_LIST. A code has only 2^K messages: entries after those are all
 * zero, with an infinite cost and POLARSSD_REJECTED. The budget is for the whole list. The search,
 * the risk and the false-alarm setting do not apply. This call allocates.
 */
polarssd_status polarssd_decode_list(polarssd_decoder *decoder,
                                     const float *soft,
                                     size_t soft_len,
                                     size_t count,
                                     uint8_t *messages,
                                     size_t messages_len,
                                     polarssd_frame_info *info);

/**
 * Makes a scanner for samples at `sample_rate` around `center_frequency`. All values are in Hz.
 * It searches `ssb_frequency`, or for 0 every point of the synchronisation raster that the band
 * holds, at the subcarrier spacing `scs`: 15000, 30000, or 0 for the spacings that the band
 * allows. A band that cannot hold a block is refused. Free `*out` with
 * polarssd_nr_scanner_destroy.
 */
polarssd_status polarssd_nr_scanner_create(double sample_rate,
                                           double center_frequency,
                                           double ssb_frequency,
                                           uint32_t scs,
                                           polarssd_nr_scanner **out);

/**
 * Frees a scanner.
 */
void polarssd_nr_scanner_destroy(polarssd_nr_scanner *scanner);

/**
 * Offers `count` complex samples: `2 * count` floats, I and Q in turn. `*taken` is set to the
 * number of samples that there was room for, which is at least one after a pull that found
 * nothing. Push the others again after pulling.
 */
polarssd_status polarssd_nr_scanner_push_complex(polarssd_nr_scanner *scanner,
                                                 const float *iq,
                                                 size_t count,
                                                 size_t *taken);

/**
 * Works through the samples up to the next block. Then it sets `*found` to 1, and writes
 * `*block`. If more samples are needed first, it sets `*found` to 0 and writes nothing else.
 * A block comes out at most 4 ms of samples after its end.
 */
polarssd_status polarssd_nr_scanner_pull(polarssd_nr_scanner *scanner,
                                         polarssd_nr_block *block,
                                         uint32_t *found);

/**
 * Marks the end of the stream, or a break in it. Pull until nothing is found. After that,
 * samples are taken again, and offsets keep counting.
 */
polarssd_status polarssd_nr_scanner_finish(polarssd_nr_scanner *scanner);

/**
 * Sets `*count` to how many of the samples so far were NaN or infinite. They were taken as 0.
 */
polarssd_status polarssd_nr_scanner_non_finite_samples(const polarssd_nr_scanner *scanner,
                                                       uint64_t *count);

/**
 * Makes a receiver for bursts of one frame. `sync` is the sync word as 4 to 16 hex digits, sent
 * most significant bit first. The receiver holds its own reference to the code.
 * Free `*out` with polarssd_receiver_destroy.
 */
polarssd_status polarssd_receiver_create(const polarssd_code *code,
                                         const char *sync,
                                         polarssd_receiver **out);

/**
 * Frees a receiver.
 */
void polarssd_receiver_destroy(polarssd_receiver *receiver);

/**
 * Sets the number of codewords after each sync word, at least 1. A burst that ends sooner is
 * noticed.
 */
polarssd_status polarssd_receiver_set_frames_per_burst(polarssd_receiver *receiver,
                                                       uint32_t frames);

/**
 * As polarssd_decoder_set_false_alarm, for each frame that follows a sync word.
 */
polarssd_status polarssd_receiver_set_false_alarm(polarssd_receiver *receiver, double probability);

/**
 * As polarssd_decoder_set_risk. The channel is estimated from each frame.
 */
polarssd_status polarssd_receiver_set_risk(polarssd_receiver *receiver, double probability);

/**
 * 1 asks for the `error_probability` of each frame that is decoded from now on. 0, the default,
 * saves the time that this takes. Nothing else about the frames changes.
 */
polarssd_status polarssd_receiver_set_confidence(polarssd_receiver *receiver, uint32_t wanted);

/**
 * As polarssd_decoder_set_budget.
 */
polarssd_status polarssd_receiver_set_budget(polarssd_receiver *receiver, uint64_t nodes);

/**
 * Returns to the default budget.
 */
polarssd_status polarssd_receiver_reset_budget(polarssd_receiver *receiver);

/**
 * Offers `count` complex samples: `2 * count` floats, I and Q in turn. `*taken` is set to the
 * number of samples that there was room for, which is at least one after a pull that found
 * nothing. Push the others again after pulling.
 */
polarssd_status polarssd_receiver_push_complex(polarssd_receiver *receiver,
                                               const float *iq,
                                               size_t count,
                                               size_t *taken);

/**
 * polarssd_receiver_push_complex for `count` real samples.
 */
polarssd_status polarssd_receiver_push_real(polarssd_receiver *receiver,
                                            const float *samples,
                                            size_t count,
                                            size_t *taken);

/**
 * Works through the samples up to the next frame. Then it sets `*found` to 1, and writes the K
 * bits of `message` and, unless it is NULL, `*frame`. Rejected frames are returned too.
 * If more samples are needed first, it sets `*found` to 0 and writes nothing else.
 */
polarssd_status polarssd_receiver_pull(polarssd_receiver *receiver,
                                       uint8_t *message,
                                       size_t message_len,
                                       polarssd_received_frame *frame,
                                       uint32_t *found);

/**
 * Marks the end of the stream, or a break in it. Pull until nothing is found. After that,
 * samples are taken again, and offsets keep counting.
 */
polarssd_status polarssd_receiver_finish(polarssd_receiver *receiver);

/**
 * For each frame, the a posteriori LLRs of the N bits sent and of the K message bits, with the
 * sign of the positive bit. Either output may be NULL, with a length of 0. `info` is as for
 * polarssd_decode, and takes a search of its own. This call allocates nothing.
 *
 * The LLRs are natural logarithms, on the scale of the channel that was told, or else of an
 * estimate from each frame. For true LLRs, give polarssd_decoder_set_channel 1 and 2:
 * `word_llr - soft` is then the extrinsic value. An output is never NaN, and is infinite only if
 * the input or the code makes its bit certain. Rejected frames get LLRs too.
 */
polarssd_status polarssd_decode_soft(polarssd_decoder *decoder,
                                     const float *soft,
                                     size_t soft_len,
                                     float *word_llr,
                                     size_t word_len,
                                     float *message_llr,
                                     size_t message_len,
                                     polarssd_frame_info *info);

/**
 * A fixed, short description of any status. Never NULL.
 */
const char *polarssd_status_string(polarssd_status status);

/**
 * This thread's last failure, in UTF-8: the value at fault and what is allowed.
 *
 * Empty before the first failure, never NULL. A call that succeeds leaves it as it is. The next
 * failure on this thread overwrites it, and it is freed when the thread ends.
 */
const char *polarssd_last_error(void);

/**
 * The version of the library in use, as "MAJOR.MINOR.PATCH". MAJOR is that of the SONAME.
 */
const char *polarssd_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* POLARSSD_H */
