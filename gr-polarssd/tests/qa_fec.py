# SPDX-License-Identifier: GPL-3.0-or-later
"""The FEC API variables, in gr-fec's blocks and against gr-fec's polar encoders."""

import contextlib
import io
import itertools
import unittest

import numpy as np
from gnuradio import blocks, fec, gr, polarssd
from gnuradio.fec import polar
from support import (
    SPECS,
    bpsk,
    encode,
    frames,
    noise,
    pdu,
    random_bits,
    run_pdus,
    run_stream,
    tag,
    tags_of,
)


def configured(n, k):
    """The arguments of a stock polar block, from what the POLAR Code Configurator gives."""
    with contextlib.redirect_stdout(io.StringIO()):
        code = polar.load_frozen_bits_info(False, polar.CHANNEL_TYPE_BEC, n, k, 0.0, 16)
    return code["block_size"], code["num_info_bits"], code["positions"], code["values"]


def through_encoder(encoder, bits, threading=None):
    return run_stream(bits, fec.extended_encoder(encoder, threading, "11")).data()


def through_decoder(decoder, soft, threading=None):
    return run_stream(soft, fec.extended_decoder(decoder, threading)).data()


class InPlaceOfStock(unittest.TestCase):
    def assert_interchangeable(self, stock, encoder, decoder):
        bits = random_bits(16 * 8 * stock.get_input_size())
        sent = through_encoder(stock, bits)
        self.assertEqual(through_encoder(encoder, bits), sent)
        self.assertEqual(through_decoder(decoder, bpsk(sent) + noise(len(sent), 0.2)), bits)

    def test_the_configurator_s_codes_with_frozen_values(self):
        for n, k in ((8, 4), (16, 11), (64, 57), (128, 64), (1024, 900)):
            for values in ([0] * (n - k), random_bits(n - k), [1], []):
                with self.subTest(n=n, values=values[:8]):
                    code = (*configured(n, k)[:3], values)
                    self.assertIsInstance(code[2], np.ndarray)
                    self.assert_interchangeable(
                        fec.polar_encoder.make(*code),
                        polarssd.fec_encoder.make(*code),
                        polarssd.fec_decoder.make(*code),
                    )

    def test_systematic(self):
        for n, k in ((16, 8), (64, 57), (256, 128)):
            with self.subTest(n=n):
                code = configured(n, k)[:3]
                self.assert_interchangeable(
                    fec.polar_encoder_systematic.make(*code),
                    polarssd.fec_encoder.make(*code, systematic=True),
                    polarssd.fec_decoder.make(*code, systematic=True),
                )

    def test_packed(self):
        code = (*configured(64, 32)[:3], random_bits(32))
        self.assert_interchangeable(
            fec.polar_encoder.make(*code, True),
            polarssd.fec_encoder.make(*code, True),
            polarssd.fec_decoder.make(*code),
        )

    def test_unsorted_positions_keep_their_values(self):
        n, k, positions, _ = configured(32, 16)
        values, order = np.array(random_bits(16)), np.random.default_rng(1).permutation(16)
        shuffled = n, k, positions[order], values[order]
        self.assert_interchangeable(
            fec.polar_encoder.make(n, k, positions, values),
            polarssd.fec_encoder.make(*shuffled),
            polarssd.fec_decoder.make(*shuffled),
        )

    def test_the_stock_keywords(self):
        names = ("block_size", "num_info_bits", "frozen_bit_positions", "frozen_bit_values")
        code = dict(zip(names, configured(32, 16), strict=True))
        self.assert_interchangeable(
            fec.polar_encoder.make(**code, is_packed=False),
            polarssd.fec_encoder.make(**code, is_packed=False),
            polarssd.fec_decoder.make(**code),
        )

    def test_the_swap_gives_fewer_errors(self):
        code = 64, 42, [row for row in range(64) if bin(row).count("1") < 3], [0] * 22
        bits, soft = frames(polarssd.frozen_spec(*code), 3000, sigma=0.6)

        def errors(decoder):
            return np.not_equal(through_decoder(decoder, soft), bits).reshape(-1, 42).any(1).sum()

        ours = errors(polarssd.fec_decoder.make(*code))
        self.assertLess(4 * ours, errors(fec.polar_decoder_sc.make(*code)))
        self.assertLess(ours, errors(fec.polar_decoder_sc_list.make(8, *code)))


class InStockBlocks(unittest.TestCase):
    def test_extended_blocks_with_every_family_and_threading(self):
        for spec in SPECS:
            bits, soft = frames(spec, 8, sigma=0.2)
            for threading in (None, "ordinary", "capillary"):
                with self.subTest(spec, threading=threading):
                    encoders = [polarssd.fec_encoder.make(spec) for _ in range(2)]
                    self.assertEqual(through_encoder(encoders, bits, threading), encode(spec, bits))
                    decoders = [polarssd.fec_decoder.make(spec) for _ in range(2)]
                    self.assertEqual(through_decoder(decoders, soft, threading), bits)

    def test_tagged_blocks(self):
        for spec in ("polar:64:57", "nr-uci:100:20"):
            n, k = polarssd.length(spec), polarssd.message_length(spec)
            bits = random_bits(5 * k)
            sink = run_stream(
                bits,
                fec.extended_tagged_encoder(polarssd.fec_encoder.make(spec), "11", "size"),
                blocks.char_to_float(),
                blocks.add_const_ff(-0.5),
                fec.extended_tagged_decoder(polarssd.fec_decoder.make(spec), lentagname="size"),
                tags=[tag(frame * k, "size", k) for frame in range(5)],
            )
            self.assertEqual(sink.data(), bits, n)
            self.assertEqual(tags_of(sink, "size"), [(frame * k, k) for frame in range(5)])

    def test_async_blocks(self):
        spec = "polar:64:57"
        bits, soft = frames(spec, 2, sigma=0.2)
        encoder = fec.async_encoder(polarssd.fec_encoder.make(spec))
        self.assertEqual(run_pdus(encoder, [pdu(bits)])[0][1], encode(spec, bits))
        decoder = fec.async_decoder(polarssd.fec_decoder.make(spec))
        self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], bits)

    def test_packed_async_blocks_with_an_mtu_of_one_frame(self):
        spec = "polar:512:16"
        bits, soft = frames(spec, 1)
        message, codeword = np.packbits(bits).tolist(), np.packbits(encode(spec, bits)).tolist()
        encoder = fec.async_encoder(polarssd.fec_encoder.make(spec), True, False, False, 2)
        self.assertEqual(run_pdus(encoder, [pdu(message)])[0][1], codeword)
        decoder = fec.async_decoder(polarssd.fec_decoder.make(spec), True, False, 2)
        self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], message)

    def test_the_packed_async_decoder_gives_the_last_byte(self):
        for spec in ("nr-uci:94:24", "nr-uci:352:120"):
            bits, soft = frames(spec, 1)
            decoder = fec.async_decoder(polarssd.fec_decoder.make(spec), True, False)
            self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], np.packbits(bits).tolist())

    def test_a_stream_block_that_shares_the_decoder_costs_the_async_block_no_byte(self):
        bits, soft = frames("nr-uci:94:24", 1)
        shared = polarssd.fec_decoder.make("nr-uci:94:24")
        packed = fec.async_decoder(shared, True, False)
        self.assertEqual(run_stream(soft, fec.decoder(shared, 4, 1)).data(), bits)
        self.assertEqual(run_pdus(packed, [pdu(soft)])[0][1], np.packbits(bits).tolist())

    def test_an_mtu_of_one_frame_serves_however_the_rate_rounds(self):
        # Of K/N as a double: a product that is too low or too high, and a quotient too low.
        sizes = list(itertools.product(range(140, 420), range(24, 128, 8)))
        low = [(n, k) for n, k in sizes if k / n * n < k]
        high = [(n, k) for n, k in sizes if k / n * n > k]
        short = [(n, k) for n, k in sizes if k / (k / n) < n]
        for n, k in low[::4] + high[::4] + short[::8] + sizes[::200]:
            with self.subTest(n=n, k=k):
                spec = f"nr-uci:{n}:{k}"
                bits, soft = frames(spec, 1)
                message = np.packbits(bits).tolist()
                self.assertEqual(int(k * polarssd.fec_encoder.make(spec).rate()), n)

                shared = polarssd.fec_decoder.make(spec)
                tagged = fec.extended_tagged_decoder(shared, lentagname="size", mtu=k // 8)
                self.assertEqual(run_stream(soft, tagged, tags=[tag(0, "size", n)]).data(), bits)
                # Only the packed block checks that its buffer is large enough.
                for decoder in [fec.async_decoder(shared, True, False, k // 8) for _ in range(2)]:
                    self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], message)
                decoder = fec.async_decoder(shared, False, False, k // 8)
                self.assertEqual(run_pdus(decoder, [pdu(soft)])[0][1], bits)

    def test_a_packet_of_the_wrong_length_spoils_no_later_one_in_the_tagged_decoder(self):
        bits, soft = frames("polar:64:32", 2)
        for size in (63, 65):
            decoder = fec.tagged_decoder(polarssd.fec_decoder.make("polar:64:32"), 4, 1, "size")
            tags = [tag(0, "size", size), tag(size, "size", 64), tag(size + 64, "size", 64)]
            sink = run_stream(np.r_[np.ones(size), soft], decoder, tags=tags)
            self.assertEqual(sink.data()[32:], bits)

    def test_what_the_wrappers_ask(self):
        encoder, decoder = (
            polarssd.fec_encoder.make("rm:32:16"),
            polarssd.fec_decoder.make("rm:32:16"),
        )
        self.assertEqual((encoder.rate(), decoder.rate()), (2.0, 0.5))
        self.assertFalse(encoder.set_frame_size(12000) or decoder.set_frame_size(12000))
        self.assertEqual((decoder.get_input_size(), decoder.get_output_size()), (32, 16))
        self.assertEqual(fec.get_decoder_input_conversion(decoder), "none")

    def test_one_object_shared_between_blocks(self):
        bits, soft = frames("rm:64:42", 4000, sigma=0.6)
        alone = run_stream(soft, polarssd.decoder("rm:64:42")).data()
        encoder, decoder = (
            polarssd.fec_encoder.make("rm:64:42"),
            polarssd.fec_decoder.make("rm:64:42"),
        )
        self.assertEqual(through_encoder([encoder] * 4, bits, "ordinary"), encode("rm:64:42", bits))
        graph, sinks = gr.top_block(), [blocks.vector_sink_b() for _ in range(4)]
        for sink in sinks:
            graph.connect(blocks.vector_source_f(soft), fec.decoder(decoder, 4, 1), sink)
        graph.run()
        self.assertTrue(all(sink.data() == alone for sink in sinks))
        self.assertEqual(decoder.stats()["frames"], 16000)

    def test_rejected_frames_are_counted(self):
        decoder = polarssd.fec_decoder.make("nr-uci:100:20", false_alarm=1e-6)
        through_decoder(decoder, np.r_[noise(300), frames("nr-uci:100:20", 2)[1]])
        self.assertEqual((decoder.stats()["frames"], decoder.stats()["rejected"]), (5, 3))


class BadCodes(unittest.TestCase):
    def test_the_exception_names_the_value_and_the_limit(self):
        for code, words in [
            ((48, 24, range(24), []), ["48", "power of two"]),
            ((2048, 2047, [0], []), ["2048", "1024"]),
            ((16, 20, [], []), ["20", "16"]),
            ((16, 13, [0, 5, 5], []), ["5", "twice|repeat|once"]),
            ((16, 13, [0, 1, 99], []), ["99", "1[56]"]),
            ((16, 13, [0, 1, -3], []), ["-3"]),
            ((16, 13, [0, 1], []), ["2 frozen", "need 3"]),
            ((16, 13, [0, 1, 2], [0] * 4), ["4 frozen values", "3"]),
            ((16, 13, [0, 1, 2], [0, 7, 0]), ["7", "0 or 1"]),
        ]:
            for kind in (polarssd.fec_encoder, polarssd.fec_decoder):
                with self.subTest(code), self.assertRaises(ValueError) as raised:
                    kind.make(*code)
                for pattern in words:
                    self.assertRegex(str(raised.exception), pattern)

    def test_every_block_refuses_a_bad_spec(self):
        makers = [polarssd.encoder, polarssd.decoder, polarssd.pdu_encoder, polarssd.pdu_decoder]
        makers += [polarssd.fec_encoder.make, polarssd.fec_decoder.make]
        for make in [*makers, lambda spec: polarssd.receiver(spec, "1ACFFC1D")]:
            self.assertRaisesRegex(ValueError, "48", make, "polar:48:24")
            self.assertRaisesRegex(ValueError, "NUL", make, "polar:64:32\0,crc=crc6")

    def test_packing_needs_whole_bytes(self):
        with self.assertRaisesRegex(ValueError, "multiples of 8.*57"):
            polarssd.fec_encoder.make("polar:64:57", is_packed=True)


if __name__ == "__main__":
    unittest.main()
