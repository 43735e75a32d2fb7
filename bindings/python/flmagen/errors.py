"""The exceptions and the warning that the package raises."""

from __future__ import annotations

from typing import Any


class Error(Exception):
    """The base of the package's exceptions."""


class InputError(Error, ValueError):
    """A parameter, an operand, a shape or a file is wrong."""


class ClosedError(Error, ValueError):
    """The unit was used after it was closed."""


class MissingProgramError(Error, FileNotFoundError):
    """The flmagen program, which `Unit.measure` runs, was not found."""


class RunError(Error, RuntimeError):
    """A run failed on good input, as when it misses its clock or lacks Yosys.

    `report` holds the report of a run that got far enough to write one, and is otherwise None.
    """

    def __init__(self, message: str, report: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.report = report


class FlmagenWarning(RuntimeWarning):
    """A sum overflowed its accumulator, or a run of the program gave a warning."""
