"""The tests run through tests/shell/python_test.sh, which puts the package and the program on the
paths."""

import os

import pytest


@pytest.fixture
def pdk():
    return os.environ["USUAL_PDK"]
