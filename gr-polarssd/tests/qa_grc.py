# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC blocks: each option compiles and runs, and each mistake shows in the editor."""

import itertools
import logging
import unittest

import numpy as np
import yaml
from gnuradio import blocks, fec, gr, polarssd
from gnuradio.grc.core.platform import Platform
from support import (
    SCRATCH,
    SYNC,
    bursts,
    compile_grc,
    encode,
    frames,
    listen,
    noise,
    pdu,
    run_pdus,
    run_stream,
    running,
    tag,
    tags_of,
)

ENCODERS = ["polarssd_encoder", "polarssd_pdu_encoder", "variable_polarssd_encoder_def"]
DECODERS = ["polarssd_decoder", "polarssd_pdu_decoder", "variable_polarssd_decoder_def"]
SOFT = "polarssd_soft_decoder"
BLOCKS = [*ENCODERS, *DECODERS, SOFT, "polarssd_receiver"]
# Nearly the longest: one parity check, by its generator.
LONG_SPEC = "linear:256:255,generator=" + "/".join(f"{3 << row:064X}" for row in range(255))


def sized(family, n, k, **more):
    return {"family": family, "block_size": n, "num_info_bits": k, **more}


# Each way to give a code, and the code that it must give.
CODES = [
    ({}, "rm:64:42"),
    (sized("polar", 64, 32, code_options="design=nr,crc=crc6"), "polar:64:32,design=nr,crc=crc6"),
    (sized("rm", 32, 16, code_options="systematic"), "rm:32:16,systematic"),
    (sized("pac", 64, 22), "pac:64:22"),
    (sized("bch", 32, 21), "bch:32:21"),
    (sized("golay", 24, 12), "golay:24:12"),
    (sized("cyclic", 26, 16, code_options="poly=0x5B9"), "cyclic:26:16,poly=0x5B9"),
    (sized("rs", 96, 72, code_options="field=0x11D"), "rs:96:72,field=0x11D"),
    (sized("ft8", 174, 77), "ft8:174:77"),
    (sized("ccsds", 128, 64), "ccsds:128:64"),
    (sized("nr-uci", 100, 20), "nr-uci:100:20"),
    (sized("nr-dci", 108, 40, code_options="rnti=0x1234"), "nr-dci:108:40,rnti=0x1234"),
    (sized("nr-bch", 864, 32), "nr-bch:864:32"),
    ({"family": "spec", "spec": "rm:32:26,order=natural"}, "rm:32:26,order=natural"),
    ({"family": "spec", "spec": LONG_SPEC}, LONG_SPEC),
    (
        sized("frozen", 32, 29, frozen_bit_positions="4, 0, 1", frozen_bit_values="[1]"),
        "polar:32:29,frozen=0/1/4,frozen-values=001",
    ),
    (
        sized("frozen", 32, 30, frozen_bit_positions="[0, 1]", systematic=True),
        "polar:32:30,frozen=0/1,systematic",
    ),
]
NULL_SOURCE_TYPES = {"polarssd_encoder": "byte", "polarssd_decoder": "float", SOFT: "float"}


def describe(name, wanted):
    """A flowgraph of the (id, parameters) in `wanted`, as b0, b1 and so on, with stubs attached."""
    members, connections = [], []

    def add(label, kind, parameters):
        parameters = {key: str(value) for key, value in parameters.items()}
        states = {"state": "enabled"}
        members.append({"name": label, "id": kind, "parameters": parameters, "states": states})

    for number, (kind, parameters) in enumerate(wanted):
        label = parameters.get("id", f"b{number}")
        add(label, kind, parameters)
        if "pdu" in kind:
            add(f"{label}_in", "blocks_message_strobe", {})
            connections.append([f"{label}_in", "strobe", label, "in"])
        elif kind.startswith("polarssd"):
            add(
                f"{label}_in",
                "blocks_null_source",
                {"type": NULL_SOURCE_TYPES.get(kind, "complex")},
            )
            connections.append([f"{label}_in", "0", label, "0"])
        if kind in NULL_SOURCE_TYPES:
            add(f"{label}_out", "blocks_null_sink", {"type": "float" if kind == SOFT else "byte"})
            connections.append([label, "0", f"{label}_out", "0"])
    options = {"parameters": {"id": name, "generate_options": "no_gui"}, "states": {}}
    metadata = {"file_format": 1}
    return {"options": options, "blocks": members, "connections": connections, "metadata": metadata}


def build(name, wanted):
    """Compiles the blocks with grcc. Returns the flowgraph, and the blocks free of their stubs."""
    path = SCRATCH / f"{name}.grc"
    path.write_text(yaml.safe_dump(describe(name, wanted), sort_keys=False))
    graph = getattr(compile_grc(path), name)()
    graph.disconnect_all()
    return graph, [getattr(graph, made.get("id", f"b{i}")) for i, (_, made) in enumerate(wanted)]


class Options(unittest.TestCase):
    def assert_works(self, kind, block, spec, sign=1, form=list):
        bits, soft = frames(spec, 6, sigma=0.1)
        if kind == "polarssd_receiver":
            graph = gr.top_block()
            graph.connect(blocks.vector_source_c(bursts(spec, bits)), block)
            inbox = listen(graph, block, "out")
            with running(graph):
                self.assertEqual(inbox.pdus(6)[0][1], form(bits[: len(bits) // 6]))
            return
        if kind == SOFT:
            direct = polarssd.soft_decoder(spec)
            self.assertEqual(run_stream(soft, block).data(), run_stream(soft, direct).data())
            return
        given, expected = (bits, encode(spec, bits)) if kind in ENCODERS else (sign * soft, bits)
        if kind == "variable_polarssd_encoder_def":
            block = fec.extended_encoder(block, "ordinary", "11")
        if kind == "variable_polarssd_decoder_def":
            block = fec.extended_decoder(block, "ordinary")
        if "pdu" in kind:
            given = form(given) if kind in ENCODERS else given
            self.assertEqual(run_pdus(block, [pdu(given)])[0][1], form(expected))
        else:
            self.assertEqual(run_stream(given, block).data(), expected)

    def test_every_way_to_give_a_code_in_every_block(self):
        cases = list(itertools.product(BLOCKS, CODES))
        _, made = build("codes", [(kind, parameters) for kind, (parameters, _) in cases])
        for (kind, (_, spec)), block in zip(cases, made, strict=True):
            with self.subTest(kind, spec=spec):
                self.assert_works(kind, block, spec)

    def test_every_decoder_setting(self):
        usual = {**sized("rm", 16, 11), "amplitude": 2, "noise_variance": 0.5, "budget": 10**6}
        choices = itertools.product(("fast", "bounded", "stack"), ("m0", "m1", "m2", "m3"))
        settings = [
            {**usual, "search": search, "metric": metric, "positive_bit": number % 2}
            for number, (search, metric) in enumerate(choices)
        ]
        cases = list(itertools.product(DECODERS, settings))
        for (kind, given), block in zip(cases, build("settings", cases)[1], strict=True):
            with self.subTest(kind, **given):
                self.assert_works(kind, block, "rm:16:11", sign=2 * given["positive_bit"] - 1)
                direct = polarssd.decoder(
                    "rm:16:11", search=given["search"], metric=given["metric"]
                )
                direct.set_amplitude(2)
                direct.set_noise_variance(0.5)
                self.assert_works("polarssd_decoder", direct, "rm:16:11")
                self.assertEqual(block.stats()["nodes"], direct.stats()["nodes"])

    def test_every_soft_output_follows_a_variable(self):
        outputs = "extrinsic", "word", "message"
        cases = [(SOFT, {"output": repr(it), "noise_variance": "power"}) for it in outputs]
        graph, made = build("outputs", [*cases, ("variable", {"id": "power", "value": 2})])
        graph.set_power(0.5)
        _, soft = frames("rm:64:42", 3, sigma=0.7)
        for output, block in zip(outputs, made, strict=False):
            direct = polarssd.soft_decoder("rm:64:42", output, noise_variance=0.5)
            self.assertEqual(run_stream(soft, block).data(), run_stream(soft, direct).data())

    def test_parallelism_packing_and_rnti(self):
        definitions = ENCODERS[2], DECODERS[2]
        cases = [
            (kind, {"ndim": n, "dim1": 2, "dim2": 3}) for kind in definitions for n in range(3)
        ]
        cases += [(kind, {"packed": True}) for kind in (ENCODERS[1], DECODERS[1], BLOCKS[-1])]
        cases += [(ENCODERS[2], {**sized("rm", 32, 16), "is_packed": True})]
        cases += [(kind, {**sized("nr-dci", 108, 40), "rnti": 77}) for kind in ENCODERS + DECODERS]
        for (kind, given), block in zip(cases, build("shapes", cases)[1], strict=True):
            with self.subTest(kind, **given):
                if "ndim" in given:
                    self.assertEqual(np.shape(block), (2, 3)[: given["ndim"]])
                    self.assertEqual(len(set(np.ravel(block))), np.size(block))
                    self.assert_works(kind, block[1] if given["ndim"] == 2 else block, "rm:64:42")
                elif "packed" in given:
                    self.assert_works(
                        kind, block, "rm:64:42", form=lambda b: np.packbits(b).tolist()
                    )
                elif "is_packed" in given:
                    self.assertEqual(block.get_input_size(), 2)
                    self.assert_works(kind, block, "rm:32:16")
                else:
                    self.assert_works(kind, block, "nr-dci:108:40,rnti=77")

    def test_tags_and_callbacks(self):
        names = {"length_tag": "size", "frame_tag": "start"}
        graph, (_, encoder, decoder) = build(
            "tags",
            [
                ("variable", {"id": "alarm", "value": 1.0}),
                ("polarssd_encoder", names),
                ("polarssd_decoder", {**names, "tag_info": True, "false_alarm": "alarm"}),
            ],
        )
        tags = [tag(3, "start"), tag(3, "size", 42 * 64)]
        self.assertEqual(tags_of(run_stream([0] * 45, encoder, tags=tags), "size"), [(0, 64 * 64)])
        graph.set_alarm(1e-20)
        sink = run_stream(np.ones(67), decoder, tags=tags)
        self.assertEqual(tags_of(sink, "size"), [(0, 42 * 42)])
        self.assertEqual(tags_of(sink, "rejected"), [(0, True)])
        self.assertEqual(len(tags_of(sink, "cost")), 1)

    def test_a_variable_reaches_every_coder_of_a_definition(self):
        spec = "nr-dci:108:40"
        values = {"user": 1, "sign": 1, "alarm": 1.0}
        variables = [("variable", {"id": name, "value": value}) for name, value in values.items()]
        fed = {ENCODERS[2]: {}, DECODERS[2]: {"positive_bit": "sign", "false_alarm": "alarm"}}
        usual = {"family": "spec", "spec": spec, "rnti": "user", "dim1": 2, "dim2": 2}
        cases = [(kind, {**usual, **fed[kind], "ndim": n}) for kind in fed for n in range(3)]
        graph, made = build("definitions", cases + variables)
        graph.set_user(77)
        graph.set_sign(0)
        graph.set_alarm(1e-6)
        for (kind, given), coders in zip(cases, made, strict=False):
            for coder in np.ravel(coders):
                with self.subTest(kind, ndim=given["ndim"]):
                    self.assert_works(kind, coder, f"{spec},rnti=77", sign=-1)
                    if kind in DECODERS:
                        run_stream(noise(108), fec.decoder(coder, 4, 1))
                        self.assertEqual(coder.stats()["rejected"], 1)

    def test_a_variable_sets_the_risk_of_every_decoder(self):
        spec = "rm:128:64"
        usual = {"family": "spec", "spec": spec, "risk": "chance"}
        cases = [(kind, {**usual, "confidence": True}) for kind in (*DECODERS[:2], BLOCKS[-1])]
        cases += [(DECODERS[2], usual), ("variable", {"id": "chance", "value": 0})]
        graph, (stream, packets, receiver, definition, _) = build("risks", cases)
        graph.set_chance(1e-2)
        bits, soft = frames(spec, 20, sigma=0.65)

        sink = run_stream(soft, stream)
        self.assertEqual(len(tags_of(sink, "error_probability")), 20)
        run_stream(soft, fec.decoder(definition, 4, 1))
        self.assertEqual(definition.stats()["likely"], len(tags_of(sink, "likely")))
        [(metadata, _)] = run_pdus(packets, [pdu(soft)])
        self.assertTrue(metadata["likely"] and metadata["error_probability"] > 0)

        symbols, air = bursts(spec, bits), gr.top_block()
        air.connect(blocks.vector_source_c(symbols + noise(len(symbols), 0.65)), receiver)
        inbox = listen(air, receiver, "out")
        air.run()
        self.assertTrue(
            any(it["likely"] and it["error_probability"] > 0 for it, _ in inbox.pdus(1))
        )

    def test_the_large_buffer_is_off_by_default(self):
        _, [decoder] = build("prompt", [("polarssd_decoder", {})])
        upstream = blocks.copy(gr.sizeof_float)
        run_stream(np.ones(64), upstream, decoder)
        self.assertLess(upstream.max_output_buffer(0), 20_000)


class Editor(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.platform = Platform(version=gr.version(), prefs=gr.prefs())
        cls.platform.build_library()
        logging.disable()  # GRC logs a traceback for each variable that it cannot evaluate.

    def errors(self, kind, parameters):
        graph = self.platform.make_flow_graph()
        graph.import_data(describe("edited", [(kind, parameters)]))
        graph.rewrite()
        graph.validate()
        return "\n".join(graph.get_error_messages())

    def test_each_block_is_documented_and_valid_when_dropped_on_the_canvas(self):
        ours = [key for key in self.platform.blocks if "polarssd" in key]
        self.assertCountEqual(ours, [*BLOCKS, "polarssd_nr_scanner"])
        for kind in BLOCKS:
            graph = self.platform.make_flow_graph()
            block = graph.new_block(kind)
            block.params["id"].set_value("dropped")
            graph.rewrite()
            graph.validate()
            errors = [text for text in block.get_error_messages() if "not connected" not in text]
            self.assertEqual(errors, [])
            self.assertIn("Code: any short block code", block.documentation[""])

    def test_a_bad_code_shows_the_library_s_reason(self):
        for kind in BLOCKS:
            with self.subTest(kind):
                self.assertRegex(self.errors(kind, sized("polar", 48, 24)), "48.*power of two")
                self.assertRegex(self.errors(kind, sized("rm", 64, 40)), "22.*42.*57")
                self.assertIn("turbo", self.errors(kind, {"family": "spec", "spec": "turbo:8:4"}))

    def test_bad_settings_show(self):
        cases = [(kind, "rnti", 5, "nr-dci") for kind in ENCODERS + DECODERS]
        cases += [
            ("polarssd_receiver", "sync", SYNC * 2, "16"),
            ("polarssd_receiver", "risk", 1, "risk"),
        ]
        wrong = {"false_alarm": 0, "budget": -1, "metric": "m9", "search": "list"}
        wrong.update(noise_variance=0, amplitude=-1, positive_bit=2, risk=1)
        kinds = [*DECODERS, SOFT]
        cases += [(kind, name, value, name) for kind in kinds for name, value in wrong.items()]
        for kind, name, value, words in cases:
            with self.subTest(kind, name=name):
                self.assertIn(words, self.errors(kind, {name: value}))


if __name__ == "__main__":
    unittest.main()
