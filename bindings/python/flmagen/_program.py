"""Runs the flmagen program."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
import warnings
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from .errors import FlmagenWarning, InputError, MissingProgramError, RunError

_BAD_INPUT = 2
# After an interrupt, the program gets this many seconds to stop its tools and remove its files.
_STOPPING_S = 5


def flags_of(options: Mapping[str, object]) -> list[str]:
    """Turn keyword arguments into flags.

    An underscore stands for a dash. True sets a flag, False and None leave it out, and a list
    repeats it.
    """
    flags = []
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if isinstance(value, (bool, np.bool_)) or value is None:
                flags += [flag] if value else []
                continue
            text = os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
            if not text or "\0" in text:
                raise InputError(f"{flag} needs a value, and cannot take {text!r}")
            flags.append(f"{flag}={text}")
    return flags


def find_program() -> str:
    """Return the program that FLMAGEN names, or else the package's own."""
    chosen = os.environ.get("FLMAGEN")
    own = os.path.join(os.path.dirname(__file__), "bin", "flmagen")
    found = shutil.which(chosen or own)
    if found:
        return found
    if chosen:
        raise MissingProgramError(f"FLMAGEN is {chosen!r}, which is not a program; set it to "
                                  "flmagen, or unset it")
    raise MissingProgramError(f"the flmagen program is missing from {own}; install the package "
                              "again, or set FLMAGEN to the program")


def _messages(errors: str, label: str) -> list[str]:
    start = f"flmagen: {label}: "
    return [line[len(start):] for line in errors.splitlines() if line.startswith(start)]


def run_on_vectors(flags: Sequence[str], lines: Iterable[str]) -> dict[str, Any]:
    """Run the main job on the lines of a vector file, and return its report."""
    program = find_program()
    with tempfile.TemporaryDirectory(prefix="flmagen-") as scratch:
        command = [program, *flags, "--vectors=-", "--json", "--quiet"]
        if not any(flag.startswith("--out=") for flag in flags):
            command.append("--out=" + os.path.join(scratch, "run"))
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as run:
            try:
                output, errors = run.communicate("\n".join(lines) + "\n")
            except BaseException:
                run.terminate()
                run.wait(_STOPPING_S)
                raise
    for warning in _messages(errors, "warning"):
        # The vector reader warns when rounding changes a number a lot, in case it was meant as a
        # raw word. No number here is meant as one, so those warnings are dropped.
        if not warning.startswith("/dev/stdin:"):
            warnings.warn(warning, FlmagenWarning, stacklevel=3)
    try:
        report: dict[str, Any] | None = json.loads(output)
    except ValueError:
        report = None
    if run.returncode == 0 and report is not None:
        return report
    causes = _messages(errors, "error")
    cause = causes[-1] if causes else (f"{program} ended with the status {run.returncode} and "
                                       f"no report: {errors.strip()[-500:]}")
    raise InputError(cause) if causes and run.returncode == _BAD_INPUT else RunError(cause, report)
