name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu that is not about to retire, so that the bundles load with older C libraries too.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Rust
        run: |
          rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt
          rustup default 1.95.0

      - name: Install the Linux packages
        if: runner.os == 'Linux'
        shell: bash
        run: |
          sudo apt-get update
          cargo xtask packages | xargs sudo DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends
      - name: Install the Windows packages
        if: runner.os == 'Windows'
        run: choco install --no-progress ffmpeg
      - name: Install the macOS packages and both targets
        if: runner.os == 'macOS'
        run: |
          brew install ffmpeg
          rustup target add x86_64-apple-darwin aarch64-apple-darwin

      - run: cargo xtask test
      - run: cargo xtask package
      - name: Validate the CLAP
        run: |
          cargo install --locked --git https://github.com/free-audio/clap-validator --tag 0.4.1 clap-validator
          clap-validator validate target/bundled/Descent.clap
      - uses: actions/upload-artifact@v4
        with:
          name: descent-${{ runner.os }}
          path: |
            target/package/*.tar.gz
            target/package/*.zip
          if-no-files-found: error

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: archives
          merge-multiple: true
      - name: Attach the archives to the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload --clobber "$GITHUB_REF_NAME" archives/*
