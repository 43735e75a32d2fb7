"""Reads the reports and sweeps that the flmagen program wrote."""

from __future__ import annotations

import codecs
import csv
import io
import json
import os
import re
from pathlib import Path
from typing import Any

from .errors import InputError

_REPORT_VERSION = 1
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?", re.IGNORECASE)
# Columns that hold text, though it may look like a number.
_TEXT_COLUMNS = {"f", "error", "warnings", "top", "name"}


def _read(path: str | os.PathLike[str], name: str) -> tuple[Path, str]:
    """Return the file, which has this name if the path is a folder, and its text."""
    file = Path(path) / name if Path(path).is_dir() else Path(path)
    content = file.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return file, content.decode("utf-16" if is_wide else "utf-8-sig", "replace")


def read_report(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return a run's report.json as a dict. The path is that of the file or of its folder."""
    file, text = _read(path, "report.json")
    try:
        report = json.loads(text)
    except ValueError as error:
        raise InputError(f"{file} is not JSON: {error}") from None
    if not isinstance(report, dict) or "report_version" not in report:
        raise InputError(f"{file} is not a report of flmagen, since it has no report_version")
    if report["report_version"] != _REPORT_VERSION:
        raise InputError(f"{file} has report_version {report['report_version']}, and this "
                         f"flmagen reads only {_REPORT_VERSION}")
    return report


def _value(column: str, cell: str, separator: str) -> Any:
    if not cell:
        return None
    # flmagen puts an apostrophe before text that a spreadsheet would take for a formula.
    if re.match(r"'[-=+@\t\r]", cell):
        return cell[1:]
    if column in _TEXT_COLUMNS:
        return cell
    if cell.lower() in ("true", "false"):
        return cell.lower() == "true"
    number = cell if separator == "," else cell.replace(",", ".")
    if not _NUMBER.fullmatch(number):
        return cell
    return int(number) if number.lstrip("-").isdigit() else float(number)


def read_sweep(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """Return a row for each point of a sweep, in a form that pandas.DataFrame takes.

    The path is that of the sweep's folder, or of its sweep.csv or sweep.json. The keys are the
    columns of sweep.csv, and a figure that a point lacks is None.
    """
    if Path(path).suffix == ".json" and not Path(path).is_dir():
        path = Path(path).with_suffix(".csv")
    file, text = _read(path, "sweep.csv")
    for separator in ",;\t":
        try:
            lines = [[cell.strip() for cell in cells] for cells in
                     csv.reader(io.StringIO(text, newline=""), delimiter=separator)]
        except csv.Error as error:
            raise InputError(f"{file} is not CSV: {error}") from None
        for start, header in enumerate(lines):
            if not {"unit", "status"} <= set(header):
                continue
            rows = [cells for cells in lines[start + 1:] if any(cells)]
            if any(len(cells) != len(header) for cells in rows):
                raise InputError(f"{file} has a row without its header's {len(header)} columns")
            return [{column: _value(column, cell, separator)
                     for column, cell in zip(header, cells) if column} for cells in rows]
    raise InputError(f"{file} is not a sweep of flmagen, since no row names the columns unit "
                     "and status")
