"""Runs the flmagen program that the package holds: python -m flmagen --unit exp."""

import os
import sys

from ._program import find_program
from .errors import MissingProgramError


def main() -> None:
    """Replace this process by the program."""
    try:
        program = find_program()
    except MissingProgramError as error:
        sys.exit(f"flmagen: error: {error}")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
