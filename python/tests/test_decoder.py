"""Answers and settings."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import all_costs, received

from polarssd import Code, Decoder


@pytest.mark.parametrize("search", ["fast", "bounded", "stack"])
@pytest.mark.parametrize("spec", ["rm:16:11", "polar:32:8,crc=crc6", "nr-uci:35:12"])
def test_proven_answers_are_those_of_exhaustive_search(spec, search):
    code = Code(spec)
    _, soft = received(code, 100, 0.9)
    messages, info = Decoder(spec, search=search, metric="M1").decode(soft, info=True)
    every, costs = all_costs(code, soft)
    assert info["proven"].all() and not info["likely"].any() and not info["rejected"].any()
    np.testing.assert_equal(messages, every[costs.argmin(axis=1)])
    np.testing.assert_allclose(info["cost"], costs.min(axis=1), rtol=1e-9)
    np.testing.assert_equal(info["corrected"], (code.encode(messages) != (soft < 0)).sum(axis=1))


@pytest.mark.parametrize("kind", ["f4", "f8", "i1"])
@pytest.mark.parametrize("spec, count", [("rm:16:11", 1), ("nr-uci:35:12", 9), ("rm:8:4", 100)])
def test_lists_are_those_of_exhaustive_search(spec, count, kind):
    code = Code(spec)
    soft = (received(code, 6, 0.9)[1] * 20).astype(kind).reshape(2, 3, -1)
    messages, info = Decoder(code).decode_list(soft, count)
    costs, count = all_costs(code, soft)[1], min(count, 2**code.k)
    assert messages.shape == (2, 3, count, code.k) and info["proven"].all()
    numbers = messages @ (1 << np.arange(code.k)[::-1])
    assert (np.diff(np.sort(numbers)) > 0).all()
    np.testing.assert_allclose(np.take_along_axis(costs, numbers, -1), info["cost"], rtol=1e-9)
    np.testing.assert_allclose(info["cost"], np.sort(costs)[..., :count], rtol=1e-9)
    np.testing.assert_equal(Decoder(code).decode_list(soft[1, 2], count)[0], messages[1, 2])


@pytest.mark.parametrize("spec", ["rm:16:5", "bch:15:7", "nr-uci:20:7"])
def test_llrs_are_near_those_of_exhaustive_search(spec):
    code = Code(spec)
    soft = 2 * received(code, 200, 1.0)[1]
    messages, costs = all_costs(code, soft)
    odds = np.exp(costs.min(axis=1, keepdims=True) - costs)
    outputs = Decoder(code, noise_variance=2).decode_soft(soft)
    for llrs, bits in zip(outputs, [code.encode(messages), messages], strict=True):
        chance_of_one = odds @ bits / odds.sum(axis=1, keepdims=True)
        assert np.abs((1 - np.tanh(llrs / 2)) / 2 - chance_of_one).mean() < 0.02
    mirrored = Decoder(code, noise_variance=2, positive_bit=1).decode_soft(-soft)
    np.testing.assert_equal([-llrs for llrs in mirrored], list(outputs))


@pytest.mark.parametrize("kind", ["f4", "f8", "i1"])
def test_llrs_keep_the_shape_and_do_not_depend_on_the_batch(kind):
    decoder = Decoder("rm:16:11")
    soft = (received(decoder.code, 10_000)[1] * 20).astype(kind).reshape(2, 5000, 16)
    word, message = decoder.decode_soft(soft)
    assert (word.shape, message.shape) == ((2, 5000, 16), (2, 5000, 11))
    assert word.dtype == message.dtype == np.float32
    np.testing.assert_equal(decoder.decode_soft(soft[1, -1]), (word[1, -1], message[1, -1]))
    assert decoder.decode_soft(soft[:, :0])[1].shape == (2, 0, 11)
    with pytest.raises(ValueError, match="N = 16"):
        decoder.decode_soft(soft[..., :15])


def test_llrs_fill_in_erasures_and_keep_certain_bits():
    soft = np.ma.array([-4, -np.inf, np.nan, 4, 4, 4, 9, -4], mask=[0, 0, 0, 0, 0, 0, 1, 0])
    word, message = Decoder("rm:8:4", noise_variance=2).decode_soft(soft)
    assert np.sign(word).tolist() == [-1, -1, 1, 1, 1, 1, -1, -1]
    assert np.sign(message).tolist() == [1, -1, -1, -1]
    assert np.flatnonzero(np.isinf(word)).tolist() == [1]


@pytest.mark.parametrize(
    "spec, message, checks",
    [
        ("cyclic:26:16,poly=0x5B9", "0001", "6E4"),
        ("rs:96:72,field=0x11D", "000000000000000001", "0E3840"),
        ("ft8:174:77", "8", "AFE0C6A3E922F29E564D37F88"),
        ("ccsds:128:64", "8", "0E69166BEF4C0BC2"),
    ],
)
def test_the_codes_of_protocols_encode_as_published_and_correct_errors(spec, message, checks):
    def from_hex(digits, count):
        bits = "".join(f"{int(digit, 16):04b}" for digit in digits).ljust(count, "0")
        return [int(bit) for bit in bits[:count]]

    code = Code(spec)
    first = from_hex(message, code.k)
    assert code.encode(first).tolist() == first + from_hex(checks, code.n - code.k)
    bits, soft = received(code, 100, 0.42)
    messages, info = Decoder(code).decode(soft, info=True)
    assert info["corrected"].any() and (messages == bits).all(axis=1).mean() > 0.95


def test_a_list_beyond_the_budget_is_not_proven():
    soft = received(Code("pac:128:64"), 1, 1.0)[1][0]
    assert not Decoder("pac:128:64", budget=1).decode_list(soft, 8)[1]["proven"][-1]


@pytest.mark.parametrize("count", [0, -1, 4097, 2**64])
def test_a_list_count_out_of_range_is_refused(count):
    with pytest.raises(ValueError, match="from 1 to 4096"):
        Decoder("rm:8:4").decode_list([1] * 8, count)


@pytest.mark.parametrize("kind", ["f4", "i1"])
def test_the_flags_come_without_the_error_probability(kind):
    decoder = Decoder("rm:32:16")
    soft = (received(decoder.code, 5000)[1] * 20).astype(kind)
    messages, info = decoder.decode(soft, info=True)
    del info["error_probability"]
    np.testing.assert_equal(decoder.decode(soft, info=True, confidence=False), (messages, info))


def test_settings_may_be_numpys_scalars():
    plain = {"search": "stack", "budget": 9, "false_alarm": 0.5, "positive_bit": True}
    for wrap in np.array, lambda value: np.array(value)[()]:
        wrapped = {name: wrap(value) for name, value in plain.items()}
        assert repr(Decoder("rm:8:4", **wrapped)) == repr(Decoder("rm:8:4", **plain))
    with pytest.raises(TypeError, match="risk must be a real number"):
        Decoder("rm:8:4", risk=np.array([0.1, 0.2]))


def test_each_setting_takes_effect():
    code = Code("pac:128:64")
    bits, soft = received(code, 300, 0.8)

    def info(soft=soft, **settings):
        return Decoder(code, **settings).decode(soft, info=True)[1]

    plain, risky, hurried = info(), info(risk=1e-2), info(budget=200)
    assert risky["likely"].any() and risky["nodes"].sum() < plain["nodes"].sum()
    assert hurried["nodes"].max() <= 200 and hurried["proven"].sum() < plain["proven"].sum()
    assert (Decoder(code, budget=1e3).budget, Decoder(code, budget=0).budget) == (1000, 0)
    np.testing.assert_equal(info(-soft, positive_bit=1), plain)

    noise = np.random.default_rng(1).normal(size=soft.shape)
    assert info(noise, false_alarm=1e-3)["rejected"].mean() > 0.95

    sure, unsure, scaled = (
        info(amplitude=amplitude, noise_variance=variance)["error_probability"]
        for amplitude, variance in [(1, 0.5), (1, 2), (4, 2)]
    )
    assert 0 <= sure.min() and sure.mean() < unsure.mean() and unsure.max() <= 1
    np.testing.assert_equal(scaled, sure)

    _, small = received(Code("rm:16:11"), 50)
    m0, m2 = (
        Decoder("rm:16:11", search="stack", metric=m).decode(small, True) for m in ("m0", "m2")
    )
    assert m0[1]["nodes"].sum() > m2[1]["nodes"].sum()


def test_nan_is_an_erasure_and_is_reported():
    soft = np.array([[-1, -1, 1, 1, 1, 1, -1, -1]] * 2, float)
    soft[1, 2] = np.nan
    messages, info = Decoder("rm:8:4").decode(soft, info=True)
    assert messages.tolist() == [[0, 1, 1, 1]] * 2 and info["had_nan"].tolist() == [False, True]


@pytest.mark.parametrize(
    "settings, error, words",
    [
        ({"risk": 1}, ValueError, "risk"),
        ({"risk": float("nan")}, ValueError, "risk"),
        ({"risk": "0.1"}, TypeError, "risk"),
        ({"risk": 10**400}, ValueError, "risk"),
        ({"risk": 0.1, "search": "stack"}, ValueError, "risk"),
        ({"false_alarm": 0}, ValueError, "false-alarm"),
        ({"budget": -1}, ValueError, "budget"),
        ({"budget": 2**64}, ValueError, "budget"),
        ({"budget": 1.5}, ValueError, "budget"),
        ({"budget": float("inf")}, ValueError, "budget"),
        ({"search": "quick"}, ValueError, "fast, bounded, stack"),
        ({"metric": 2}, TypeError, "metric"),
        ({"amplitude": 0}, ValueError, "amplitude"),
        ({"noise_variance": -1}, ValueError, "noise variance"),
        ({"positive_bit": 256}, ValueError, "positive_bit"),
        ({"list_size": 8}, TypeError, "list_size"),
    ],
)
def test_bad_settings_are_refused(settings, error, words):
    with pytest.raises(error, match=words):
        Decoder("rm:8:4", **settings)


def test_a_pickled_decoder_keeps_every_setting():
    decoder = Decoder(
        "nr-dci:108:40,rnti=0x4601",
        risk=1e-3,
        budget=5000,
        false_alarm=0.01,
        noise_variance=0.9,
        positive_bit=1,
    )
    soft = -received(decoder.code, 200, 0.95)[1]
    twins = [pickle.loads(pickle.dumps(decoder, protocol)) for protocol in (0, 5)]
    for twin in [*twins, copy.deepcopy(decoder), eval(repr(decoder))]:
        assert twin.code == decoder.code
        np.testing.assert_equal(twin.decode(soft, info=True), decoder.decode(soft, info=True))
    assert b"_decoder" not in pickle.dumps(decoder)


def test_threads_can_share_a_decoder():
    decoder = Decoder("rm:128:64")
    batches = [received(decoder.code, 2000, seed=seed)[1] for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(decoder.decode, batches))
    np.testing.assert_equal(together, [decoder.decode(soft) for soft in batches])
