# A tag such as v0.1.0 makes a draft release with binaries and wheels. Nothing goes to a registry.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: The tag is the version
        if: github.ref_type == 'tag'
        run: |
          grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
          grep -Fx "version: ${GITHUB_REF_NAME#v}" CITATION.cff
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable
      - run: CHROMIUM=$(command -v google-chrome) scripts/test --installs

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      FOLDER: verhulst-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup update stable
      - name: Build the binary
        run: |
          cargo install --locked --path crates/verhulst-cli --root "$FOLDER" --no-track
          cp README.md LICENSE-* "$FOLDER"
          cp crates/verhulst-present/fonts/OFL.txt "$FOLDER/OFL-Arimo.txt"
          cp crates/verhulst-present/fonts/OFL-STIX.txt "$FOLDER/OFL-STIX.txt"
          mkdir dist
          python -m ${{ runner.os == 'Windows' && 'zipfile -c "dist/$FOLDER.zip"' || 'tarfile -c "dist/$FOLDER.tar.gz"' }} "$FOLDER"
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --out dist
      - name: Try both
        run: |
          "$FOLDER/bin/verhulst" analyze rosenzweig-macarthur b=7 -o figure.pdf | grep "limit cycle"
          python -m pip install dist/*.whl
          verhulst fit yeast logistic | grep 663
          python -c "import verhulst; assert verhulst.Model('logistic-map').set(r=3.3).analyze().attractor.period == 2"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: [test, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum -- * > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --repo "$GITHUB_REPOSITORY" --notes "" ./*
        env:
          GH_TOKEN: ${{ github.token }}
