name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        debian: [12, 13]
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
