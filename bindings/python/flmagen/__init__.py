"""The bits of flmagen's hardware, and its energy, on numpy arrays.

    import flmagen

    unit = flmagen.Unit("flma-dot", E=8, F=7, base=2, accumulator="block", lanes=8)
    y = unit(a, b)                         # numbers in and out; a dot unit sums the last axis
    C = unit.matmul(A, B)                  # each element as the hardware would give it
    report = unit.measure(a, b, freq=500)  # the whole flow on these operands
"""

from ._library import version as _version
from .errors import (ClosedError, Error, FlmagenWarning, InputError, MissingProgramError,
                     RunError)
from .ports import Port
from .reports import read_report, read_sweep
from .unit import Unit

__version__ = _version()

__all__ = ["ClosedError", "Error", "FlmagenWarning", "InputError", "MissingProgramError", "Port",
           "RunError", "Unit", "read_report", "read_sweep"]
