name: Binaries

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, since a binary needs a glibc as new as the one it was built with.
          - { system: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { system: windows-latest, target: x86_64-pc-windows-msvc }
          - { system: macos-latest, target: aarch64-apple-darwin }
          - { system: macos-15-intel, target: x86_64-apple-darwin }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked
      # So that Windows needs no Visual C++ runtime installed.
      - run: echo "RUSTFLAGS=-C target-feature=+crt-static" >> "$GITHUB_ENV"
        if: runner.os == 'Windows'
      - run: cargo build --release --locked
      - run: .ci/bundle target/release/incertum ${{ matrix.target }} dist
      - uses: actions/upload-artifact@v4
        with:
          name: incertum-${{ matrix.target }}
          path: dist/*.tar.gz
          if-no-files-found: error
