// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/polarssd/controls.h>

#include <vector>

// The stock blocks of GNU Radio 3.10.5 have these limits, which the module's own blocks do not.
//
// - Every decoder block passes one frame per call. It cannot mark a frame as likely, unproven or
//   rejected, or give its error probability.
// - The tagged blocks take every packet for one frame, whatever its length, without a warning. They
//   stall if max_noutput_items is less than a frame.
// - The unpacked async blocks stop for good at a PDU that is not whole frames.
// - The packed async blocks take every PDU for one frame, without a warning. They cut their output
//   to whole bytes, so the decoder needs K to be a multiple of 8, and the encoder N.
// - The async encoder packs and unpacks by itself, so leave `is_packed` off.
// - The MTU of a tagged or async decoder must hold the message bytes of the longest packet. Past
//   it, the unpacked async decoder overruns its buffer. With an MTU of exactly K/8, give a tagged
//   block a decoder that no async block uses.

namespace gr::polarssd {

/// An encoder for gr-fec's extended, tagged and async blocks. Blocks may share one.
class GR_POLARSSD_API fec_encoder : public gr::fec::generic_encoder, public encoder_controls {
public:
    using sptr = std::shared_ptr<fec_encoder>;

    /// `is_packed` makes it read and write whole bytes, and needs N and K to be multiples of 8.
    static sptr make(const std::string &spec, bool is_packed = false);

    /// Replaces polar_encoder::make, or polar_encoder_systematic::make if `systematic` is set.
    static sptr make(int block_size, int num_info_bits,
                     const std::vector<int> &frozen_bit_positions,
                     const std::vector<uint8_t> &frozen_bit_values = {}, bool is_packed = false,
                     bool systematic = false);

protected:
    explicit fec_encoder(const std::string &spec);
};

/// A decoder for gr-fec's extended, tagged and async blocks. Blocks that share one take turns.
class GR_POLARSSD_API fec_decoder : public gr::fec::generic_decoder, public decoder_controls {
public:
    using sptr = std::shared_ptr<fec_decoder>;

    static sptr make(const std::string &spec, const decoder_settings &settings = {});

    /// Replaces polar_decoder_sc::make, or polar_decoder_sc_systematic::make if `systematic` is
    /// set. It replaces polar_decoder_sc_list::make too, without the size of the list. The
    /// positions may come in any order.
    static sptr make(int block_size, int num_info_bits,
                     const std::vector<int> &frozen_bit_positions,
                     const std::vector<uint8_t> &frozen_bit_values = {}, bool systematic = false,
                     const decoder_settings &settings = {});

protected:
    fec_decoder(const std::string &spec, const decoder_settings &settings);
};

} // namespace gr::polarssd
