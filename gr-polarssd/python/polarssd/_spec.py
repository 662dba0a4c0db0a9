# SPDX-License-Identifier: GPL-3.0-or-later
"""Specs from their parts, for scripts and for the block descriptions of GNU Radio Companion."""

from collections.abc import Mapping
from typing import Any

from .polarssd_python import frozen_spec, pdu_encoder, receiver


def make_spec(family: str, n: int, k: int, options: str = "") -> str:
    """Joins a family, N, K and comma-separated options into a spec."""
    return f"{family}:{n}:{k},{options}" if options.strip() else f"{family}:{n}:{k}"


def spec_of(block: Mapping[str, Any]) -> str:
    """The spec that the evaluated parameters of a GRC block name."""
    family, n, k = block["family"], block["block_size"], block["num_info_bits"]
    if family == "spec":
        return str(block["spec"])
    if family == "frozen":
        positions, values = block["frozen_bit_positions"], block["frozen_bit_values"]
        return str(frozen_spec(n, k, positions, values, systematic=block["systematic"]))
    return make_spec(family, n, k, block["code_options"])


def check(block: Mapping[str, Any]) -> str:
    """Raises what the library has against a GRC block's code, RNTI or sync word.

    GRC shows an exception's message only when it comes from a parameter's type, so this poses as
    the type of a hidden parameter.
    """
    spec = spec_of(block)
    if "sync" in block:
        receiver(spec, block["sync"])
    else:
        pdu_encoder(spec, rnti=block["rnti"])
    return "raw"
