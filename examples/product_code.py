"""Decodes the (64,57) product code of IEEE 802.16 by soft output, and plots its block error rate.

python examples/product_code.py [PICTURE]

It needs Matplotlib.
"""

import argparse

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import polarssd

CODE = polarssd.Code("bch:64:57")
# A variance of 2 says that the input is LLRs.
DECODER = polarssd.Decoder(CODE, noise_variance=2)
ROUNDS, DAMPING = 8, 0.7

# Block error rates by Eb/N0 of Chase-Pyndiah decoding with p = 5 and 8 rounds, as AFF3CT publishes
# them: Turbo_prod_BCH_64_57_p5_i8.txt in github.com/aff3ct/error_rate_references.
AFF3CT = {2.0: 1.0, 2.25: 0.942, 2.5: 0.5, 2.75: 0.0703, 3.0: 0.00129}


def encode(message: NDArray[np.int64]) -> NDArray[np.uint8]:
    """A square in which every row and every column is a codeword."""
    return CODE.encode(CODE.encode(message).T).T


def decode(channel: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The message for a square of LLRs. Rows and columns pass each other their extrinsic values."""
    extrinsic = np.zeros_like(channel)
    for _ in range(ROUNDS):
        for _ in "rows", "columns":
            given = channel + DAMPING * extrinsic
            word, _message = DECODER.decode_soft(given)
            channel, extrinsic = channel.T, (word - given).T
        bits = word.T < 0
        message = bits[: CODE.k, : CODE.k]
        if (encode(message.astype(np.int64)) == bits).all():
            break
    return message


def simulate(ebn0_db: float, most_errors: int, most_blocks: int) -> tuple[int, int]:
    """The blocks lost and the blocks sent, over BPSK and AWGN."""
    rng = np.random.default_rng(1)
    variance = 0.5 * (CODE.n / CODE.k) ** 2 * 10 ** (-ebn0_db / 10)
    errors = blocks = 0
    while errors < most_errors and blocks < most_blocks:
        message = rng.integers(0, 2, (CODE.k, CODE.k))
        received = rng.normal(1.0 - 2.0 * encode(message), variance**0.5)
        errors += bool((decode(2 * received / variance) != message).any())
        blocks += 1
    return errors, blocks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("picture", nargs="?", default="product_code.png")
    parser.add_argument("--errors", type=int, default=100, help="block errors that end a point")
    parser.add_argument("--blocks", type=int, default=100_000, help="blocks that end a point")
    arguments = parser.parse_args()
    if min(arguments.errors, arguments.blocks) < 1:
        parser.error("--errors and --blocks must be at least 1")

    rates = {}
    for ebn0_db in AFF3CT:
        errors, blocks = simulate(ebn0_db, arguments.errors, arguments.blocks)
        print(f"{ebn0_db:.2f} dB: {errors} of {blocks} blocks lost")
        if errors:
            rates[ebn0_db] = errors / blocks

    figure = Figure((6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(
        list(AFF3CT), list(AFF3CT.values()), "s--", label="Chase-Pyndiah, published by AFF3CT"
    )
    axes.plot(list(rates), list(rates.values()), "o-", label="polarssd, soft output")
    axes.set(xlabel="Eb/N0, dB", ylabel="Block error rate", xticks=list(AFF3CT), yscale="log")
    axes.set_title(f"{CODE.spec} squared, up to {ROUNDS} rounds")
    axes.grid(which="both", alpha=0.3)
    axes.legend()
    figure.savefig(arguments.picture)
    print(f"wrote {arguments.picture}")


if __name__ == "__main__":
    main()
