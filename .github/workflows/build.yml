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
        include:
          # This is the oldest Ubuntu that is not about to retire, so that the bundles load with older C libraries too.
          - os: ubuntu-24.04
            clap-validator: ubuntu-22.04
            pluginval: xvfb-run --auto-servernum validators/pluginval
          - os: windows-latest
            clap-validator: windows
            pluginval: validators/pluginval.exe
          - os: macos-latest
            clap-validator: macos-universal
            pluginval: validators/pluginval.app/Contents/MacOS/pluginval
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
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
          # The editor needs these when pluginval opens it.
          sudo apt-get install -y --no-install-recommends libegl1 libgl1 libgl1-mesa-dri libx11-xcb1 libxcursor1 libxkbcommon-x11-0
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
      - name: Download the validators from their makers' releases
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          mkdir validators
          cd validators
          gh release download v1.0.4 --repo Tracktion/pluginval --pattern "pluginval_$RUNNER_OS.zip"
          gh release download 0.4.1 --repo free-audio/clap-validator --pattern "*-${{ matrix.clap-validator }}.zip"
          for archive in *.zip; do unzip -q -o "$archive"; done
          # On Linux and macOS clap-validator's zip holds a tar file, which keeps it executable.
          find . -name '*.tar.gz' -exec tar -xzf {} ';'
          find . -type f -name pluginval -exec chmod +x {} +
      - name: Validate the CLAP
        shell: bash
        run: |
          validator=$(find validators -type f '(' -name clap-validator -o -name clap-validator.exe ')')
          "$validator" validate target/bundled/Descent.clap
      - name: Validate both VST3s
        shell: bash
        run: |
          for bundle in target/bundled/*.vst3; do
            # The Windows and macOS runners have no OpenGL driver that the editor can count on.
            if [ "$RUNNER_OS" = Linux ]; then options=(); else options=(--skip-gui-tests); fi
            ${{ matrix.pluginval }} --strictness-level 10 --timeout-ms 600000 "${options[@]}" --validate "$bundle"
          done
      - uses: actions/upload-artifact@v6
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
      - uses: actions/download-artifact@v7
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

  site:
    if: startsWith(github.ref, 'refs/tags/v')
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - name: Install Rust
        run: |
          rustup toolchain install 1.95.0 --profile minimal
          rustup default 1.95.0
      - name: Install the Linux packages
        shell: bash
        run: |
          sudo apt-get update
          cargo xtask packages | xargs sudo DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends
      - run: cargo xtask site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: target/site

  # In the repository's settings, Pages must take its source from GitHub Actions,
  # and the github-pages environment must allow the tags v*.
  publish-site:
    needs: [build, site]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
