"""Codes."""

import pickle

import numpy as np
import pytest
from support import ROOT

from polarssd import Code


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
