"""Types, shapes and strides."""

import tracemalloc

import numpy as np
import pytest
from support import received

from polarssd import Code, Decoder

CODE = Code("rm:32:16")
DECODER = Decoder(CODE)
BITS, SOFT = received(CODE, 24_000)
# Whole numbers, which every type holds exactly.
WHOLE = np.round(SOFT * 20).clip(-128, 127)
EXPECTED, EXPECTED_INFO = DECODER.decode(WHOLE, info=True)


@pytest.mark.parametrize("kind", "i1 i2 i4 i8 f2 f4 f8 g <f4 >f4 >f8 >i2".split())
def test_every_real_type_decodes_alike(kind):
    messages, info = DECODER.decode(WHOLE.astype(kind), info=True)
    assert messages.dtype == np.uint8
    np.testing.assert_equal((messages, info), (EXPECTED, EXPECTED_INFO))
    np.testing.assert_equal(DECODER.decode(WHOLE.astype(kind)), EXPECTED)


@pytest.mark.parametrize("kind", ["i1", "f4", "f8"])
@pytest.mark.parametrize(
    "view",
    [
        lambda a: a[0],
        lambda a: a[:0],
        lambda a: a[::-3],
        lambda a: a[:6].reshape(2, 3, -1)[:, :0],
        lambda a: np.asfortranarray(a),
        lambda a: np.repeat(a, 2, axis=-1)[:, ::2],
        lambda a: a.reshape(2, 3, 4000, -1).swapaxes(0, 1),
        lambda a: np.broadcast_to(a[5], (3, 2, a.shape[-1])),
    ],
)
def test_every_shape_and_stride_keeps_the_order_of_frames(kind, view):
    messages, info = DECODER.decode(view(WHOLE.astype(kind)), info=True)
    np.testing.assert_array_equal(messages, view(EXPECTED), strict=True)
    cost = view(np.repeat(EXPECTED_INFO["cost"][:, None], 2, axis=1))[..., 0]
    np.testing.assert_array_equal(info["cost"], cost, strict=True)
    words = CODE.encode(view(BITS.astype(kind)))
    np.testing.assert_array_equal(words, view(CODE.encode(BITS)), strict=True)


def test_lists_read_only_and_unaligned_arrays_are_taken():
    unaligned = np.frombuffer(b"\0" + WHOLE[:9].tobytes(), np.float32, offset=1).reshape(9, -1)
    read_only = np.frombuffer(WHOLE[:9].tobytes(), np.float32).reshape(9, -1)
    spelled_out = WHOLE[:9].view(np.dtype("f4").newbyteorder("<"))
    for soft in WHOLE[:9].tolist(), list(WHOLE[:9]), unaligned, read_only, spelled_out:
        np.testing.assert_equal(DECODER.decode(soft), EXPECTED[:9])
    for bits in [0, 1, 1, 1], (False, True, True, True), [0.0, 1.0, 1.0, 1.0]:
        assert Code("rm:8:4").encode(bits).tolist() == [1, 1, 0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize("kind, most", [("f4", 50_000), ("i1", 50_000), ("f8", 1_200_000)])
def test_the_input_is_never_copied_whole(kind, most):
    soft = WHOLE.astype(kind)
    tracemalloc.start()
    messages = DECODER.decode(soft)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 0 <= peak - messages.nbytes < most


@pytest.mark.parametrize("positive_bit", [0, 1])
def test_booleans_are_hard_bits(positive_bit):
    words = CODE.encode(BITS[:50]).astype(bool)
    words[:, 3] ^= True
    messages, info = Decoder(CODE, positive_bit=positive_bit).decode(words, info=True)
    np.testing.assert_equal(messages, BITS[:50])
    assert (info["corrected"] == 1).all()


def test_masked_values_are_erasures():
    masked = np.ma.masked_greater(SOFT[:99], 1.2)
    np.testing.assert_equal(
        DECODER.decode(masked, info=True), DECODER.decode(masked.filled(0), info=True)
    )


def test_doubtful_values_get_one_warning_at_the_callers_line():
    for soft, words in [
        (CODE.encode(BITS), "no value is negative"),
        (SOFT.astype(np.float64) * 1e300, "range of float32"),
        (SOFT.astype(np.float64) * 1e-300, "range of float32"),
    ]:
        with pytest.warns(RuntimeWarning, match=words) as warnings:
            Decoder(CODE, budget=1).decode(soft)
        assert [warning.filename for warning in warnings] == [__file__]
    DECODER.decode([np.inf, -np.inf, np.nan, 0.0] * 8)


@pytest.mark.parametrize(
    "soft, error, words",
    [
        (np.zeros((4, 31)), ValueError, r"shape \(4, 31\), but its last axis must be N = 32$"),
        (np.zeros((32, 4)), ValueError, "transpose"),
        (np.zeros(64), ValueError, r"reshape\(-1, 32\)"),
        (1.0, ValueError, "last axis"),
        ([], ValueError, "last axis"),
        ([[1.0] * 32, [1.0]], ValueError, "rows differ"),
        (np.zeros(32, complex), TypeError, "complex"),
        ([1j] * 32, TypeError, "complex"),
        (["1"] * 32, TypeError, "real numbers"),
        ([None] * 32, TypeError, "real numbers"),
        (None, TypeError, "NoneType"),
        (np.zeros(32, "m8[s]"), TypeError, "real numbers"),
    ],
)
def test_bad_soft_values_are_refused(soft, error, words):
    with pytest.raises(error, match=words):
        DECODER.decode(soft)


@pytest.mark.parametrize("value", [2, -1, 256, 0.5, np.nan, np.uint8(255)])
def test_a_bit_is_zero_or_one(value):
    with pytest.raises(ValueError, match=f"bits holds {value}, but a bit is 0 or 1"):
        CODE.encode(np.array([0] * 15 + [value], np.asarray(value).dtype))


def test_bad_messages_are_refused():
    with pytest.raises(ValueError, match="last axis must be K = 16"):
        CODE.encode(np.zeros(32))
    with pytest.raises(TypeError, match="complex"):
        CODE.encode(np.zeros(16, complex))
