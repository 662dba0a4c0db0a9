"""Types, shapes and strides."""

import tracemalloc

import numpy as np
import pandas as pd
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


def test_masks_are_kept_in_lists_of_arrays():
    masked = np.ma.masked_greater(SOFT[:6], 0.8)
    expected = DECODER.decode(masked.filled(0), info=True)
    mixed = (masked[0].filled(0).tolist(), *masked[1:])
    for soft in list(masked), mixed:
        np.testing.assert_equal(DECODER.decode(soft, info=True), expected)
    nested = DECODER.decode([list(masked[:3]), masked[3:]], info=True)[1]["cost"]
    np.testing.assert_equal(nested.ravel(), expected[1]["cost"])
    with pytest.raises(ValueError, match="masked or missing"):
        CODE.encode(list(np.ma.masked_equal(BITS[:2], 1)))


def test_an_empty_batch_may_be_unaligned():
    soft = np.zeros(3, [("flag", "u1"), ("soft", "f4", 32)])["soft"][:0]
    assert DECODER.decode(soft).shape == (0, 16)
    assert DECODER.decode_list(soft, 2)[0].shape == (0, 2, 16)


def test_nullable_pandas_frames_are_taken_and_their_gaps_are_erasures():
    def nullable(array):
        return pd.DataFrame(array).convert_dtypes()

    np.testing.assert_equal(CODE.encode(nullable(BITS[:9])), words := CODE.encode(BITS[:9]))
    for values, soft in [(SOFT[:9], SOFT[:9].copy()), (words == 1, 1.0 - 2.0 * words)]:
        frame = nullable(values)
        frame.iloc[2, :9], soft[2, :9] = pd.NA, 0
        np.testing.assert_equal(DECODER.decode(frame, info=True), DECODER.decode(soft, info=True))
    with pytest.raises(TypeError, match="real numbers"):
        DECODER.decode(nullable([["1"] * 32]))


def test_doubtful_values_get_one_warning_at_the_callers_line():
    for soft, words in [
        (CODE.encode(BITS), "no value is negative"),
        (CODE.encode(BITS[0]).tolist(), "as booleans"),
        (CODE.encode(BITS).astype(np.int64), "as booleans"),
        (CODE.encode(BITS).astype(np.float32), "as booleans"),
        (SOFT.astype(np.float64) * 1e300, "range of float32"),
        (SOFT.astype(np.float64) * 1e-300, "range of float32"),
    ]:
        with pytest.warns(RuntimeWarning, match=words) as warnings:
            Decoder(CODE, budget=1).decode(soft)
        assert [warning.filename for warning in warnings] == [__file__]
    DECODER.decode([np.inf, -np.inf, np.nan, 0.0] * 8)
    DECODER.decode([[1, 0] * 16, [1, -1] * 16])
    DECODER.decode([1] * 32)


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
