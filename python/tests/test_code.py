"""Codes."""

import pickle

import numpy as np
import pytest
from support import ROOT, all_costs, received

from polarssd import Code, Decoder

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


def test_a_code_knows_its_sizes_and_its_spec():
    code = Code("rm:16:11")
    assert (code.n, code.k, code.frozen) == (16, 11, [0, 1, 2, 4, 8])
    assert code.spec == str(code) == "rm:16:11,order=reversed"
    for twin in Code(code.spec), Code(code), eval(repr(code)), pickle.loads(pickle.dumps(code)):
        assert twin == code and hash(twin) == hash(code)
    assert code != Code("rm:16:11,order=natural")


def test_codewords_are_those_of_other_encoders():
    lines = (ROOT / "tests/codes/encoding.txt").read_text().splitlines()
    vectors = [line.split() for line in lines if line and not line.startswith("#")]
    assert len(vectors) > 20
    for spec, message, word in vectors:
        assert Code(spec).encode([int(bit) for bit in message]).tolist() == list(map(int, word))


@pytest.mark.parametrize("spec", ["", "rm:8:5", "turbo:8:4", "polar:8:4,\0", "polar:8:4,\ud800"])
def test_a_bad_spec_is_refused(spec):
    with pytest.raises(ValueError):
        Code(spec)


@pytest.mark.parametrize("spec", [None, 128, b"rm:8:4", np.eye(4)])
def test_a_spec_is_a_string(spec):
    with pytest.raises(TypeError, match="a Code or a spec"):
        Code(spec)


@pytest.mark.parametrize(
    "spec, expected", [("pac:128:64", {16: 3120}), ("polar:128:64,design=nr", {8: 304})]
)
def test_the_lowest_weight_is_that_of_other_enumerators(spec, expected):
    weights = Code(spec).weights()
    assert weights == expected and weights.complete == dict.fromkeys(expected, True)


def test_all_weights_are_those_of_exhaustive_search():
    code = Code("polar:32:10,crc=crc6")
    weights, words = np.unique(all_costs(code, np.ones(32))[1], return_counts=True)
    found = pickle.loads(pickle.dumps(code.weights(256)))
    assert list(found.items()) == list(zip(weights[1:], words[1:], strict=True))
    assert all(found.complete.values()) and list(code.weights(2)) == list(found)[:2]


def test_a_count_that_is_cut_short_shows_its_progress_and_says_so(capsys, monkeypatch):
    class CutShort:
        """The library's effort lasts a minute."""

        def weights(self, count, watch):
            watch(18, 5, 0.25)
            return [(16, 7, True), (18, 9, False)]

    code = Code("rm:8:4")
    monkeypatch.setattr(code, "_native", CutShort())
    monkeypatch.setattr("polarssd._progress.PATIENCE", 0)
    with pytest.warns(RuntimeWarning, match="from weight 18 on"):
        weights = code.weights(2)
    assert (weights, weights.complete) == ({16: 7, 18: 9}, {16: True, 18: False})
    assert "weight 18: 5 words, 25%" in capsys.readouterr().err


@pytest.mark.parametrize("count", [0, -1, 257, 2**64])
def test_a_count_of_weights_out_of_range_is_refused(count):
    with pytest.raises(ValueError, match="from 1 to 256"):
        Code("rm:8:4").weights(count)


def test_a_generator_encodes_by_its_rows_and_decodes_exactly():
    generator = np.random.default_rng(1).integers(0, 2, (9, 21))
    code = Code.from_generator(generator)
    bits, soft = received(code, 100)
    np.testing.assert_equal(code.encode(bits), bits @ generator % 2)
    messages, costs = all_costs(code, soft)
    np.testing.assert_equal(Decoder(code).decode(soft), messages[costs.argmin(axis=1)])

    class Sparse:
        toarray = generator.copy

    for form in generator.tolist(), generator == 1, np.asfortranarray(generator, float), Sparse():
        assert Code.from_generator(form) == code
    assert pickle.loads(pickle.dumps(code)) == code and code.frozen == []


def test_checks_may_be_redundant():
    checks = np.array([*HAMMING, np.bitwise_xor(*HAMMING[:2]), [0] * 7])
    code = Code.from_checks(checks)
    generator = code.encode(np.eye(4))
    assert (code.n, code.k) == (7, 4) and not (checks @ generator.T % 2).any()
    np.testing.assert_equal(generator[:, :4], np.eye(4))


@pytest.mark.parametrize(
    "build, matrix, words",
    [
        (Code.from_generator, [1, 0, 1], "must be a matrix"),
        (Code.from_generator, [[1, 2, 0]], "generator holds 2"),
        (Code.from_generator, HAMMING * 2, "dependent"),
        (Code.from_generator, np.transpose(HAMMING), "transpose"),
        (Code.from_generator, np.zeros((0, 7)), "no rows"),
        (Code.from_generator, np.ones((1, 257)), "256"),
        (Code.from_checks, np.eye(5), "no message bit"),
        (Code.from_checks, [[]], "N is 0"),
    ],
)
def test_a_bad_matrix_is_refused(build, matrix, words):
    with pytest.raises(ValueError, match=words):
        build(matrix)
