# SPDX-License-Identifier: GPL-3.0-or-later
"""Exact maximum-likelihood decoding of short block codes.

A code is named by its spec, "FAMILY:N:K[,OPTION...]", such as "rm:64:42". As in gr-fec, a positive
soft value means 1. A bad spec or setting raises ValueError.
"""

from ._spec import make_spec
from .polarssd_python import (
    decoder,
    encoder,
    fec_decoder,
    fec_encoder,
    frozen_spec,
    length,
    message_length,
    nr_scanner,
    pdu_decoder,
    pdu_encoder,
    receiver,
    soft_decoder,
)

__all__ = [
    "decoder",
    "encoder",
    "fec_decoder",
    "fec_encoder",
    "frozen_spec",
    "length",
    "make_spec",
    "message_length",
    "nr_scanner",
    "pdu_decoder",
    "pdu_encoder",
    "receiver",
    "soft_decoder",
]
