"""Exact maximum-likelihood decoding of short block codes: polar, BCH, LDPC and others.

A `Code` is named by a spec such as "pac:128:64", and encodes. A `Decoder` turns soft values back
into messages, and `simulate` measures error rates. A positive soft value means 0.

    code = polarssd.Code("pac:128:64")
    soft = 1.0 - 2.0 * code.encode(bits) + noise
    messages = polarssd.Decoder(code).decode(soft)

Bad input raises ValueError or TypeError. Long calls release the GIL, and Ctrl-C stops them.
"""

from . import _native
from ._code import Code, Weights
from ._decoder import Decoder
from ._simulate import simulate

__all__ = ["Code", "Decoder", "Weights", "simulate"]
__version__: str = _native.VERSION

# Pickles then name the classes as users do, and outlive a change of the private modules.
Code.__module__ = Decoder.__module__ = Weights.__module__ = __name__
