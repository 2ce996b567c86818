name: Release

on:
  workflow_dispatch:
    inputs:
      publish:
        description: Publish. Without this, only check and build the binaries.
        type: boolean
        default: true

concurrency: release

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - run: npm run setup
      - run: node packages/kernels/scripts/build-native.js --require
      - run: node packages/kernels/scripts/check-glibc.js
        if: runner.os == 'Linux'
      - name: Check that the binary loads
        run: node apps/cli/dist/main.js info --json | jq -e '.backend == "native"'
      - run: npx vitest run packages/kernels
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          # With its stamp, the binary is not compiled again when publishing.
          path: packages/kernels/prebuilds/${{ matrix.platform }}/
          if-no-files-found: error

  publish:
    needs: [checks, native]
    if: inputs.publish && github.ref == 'refs/heads/main'
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    permissions:
      contents: write
      # npm trusts this workflow by the identity token, so there is no secret.
      id-token: write
    steps:
      - uses: actions/checkout@v5
      # Trusted publishing needs Node 22.14 and npm 11.5.1, or later.
      - uses: actions/setup-node@v5
        with:
          node-version: ^22.14.0
          package-manager-cache: false
      - run: npm install --global 'npm@^11.5.1'
      - uses: actions/download-artifact@v7
        with:
          path: packages/kernels/prebuilds
      - name: Name the tagger
        run: |
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
      - run: npm run release
      - run: git push --tags
