"""Plots the ML block error rates of some codes. It needs Matplotlib.

python examples/error_rates.py [PICTURE]
"""

import argparse

import numpy as np
from matplotlib.figure import Figure

import polarssd

SPECS = ["polar:128:64,design=nr", "rm:128:64", "pac:128:64"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("picture", nargs="?", default="error_rates.png")
    parser.add_argument("--errors", type=int, default=100, help="block errors for each point")
    arguments = parser.parse_args()

    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for spec in SPECS:
        rows = polarssd.simulate(spec, ebn0=np.arange(1, 3.1, 0.5), errors=arguments.errors)
        ebn0, bler, low, high = (
            np.array([row[field] for row in rows])
            for field in ("ebn0_db", "bler", "bler_low", "bler_high")
        )
        axes.errorbar(ebn0, bler, [bler - low, high - bler], marker="o", capsize=3, label=spec)
        print(f"{spec}: {bler[-1]:.1e} at {ebn0[-1]} dB")

    axes.set(xlabel="Eb/N0, dB", ylabel="Block error rate, with 95% interval", yscale="log")
    axes.grid(which="both", alpha=0.3)
    axes.legend()
    figure.savefig(arguments.picture)
    print(f"wrote {arguments.picture}")


if __name__ == "__main__":
    main()
