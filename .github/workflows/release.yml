name: Release

on: workflow_dispatch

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
        # A Linux binary may need the glibc that it was built on, so these are old on purpose.
        include:
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run setup
      - run: node packages/kernels/scripts/build-native.js --require
      - name: Check that the binary loads
        run: node apps/cli/dist/main.js info --json | jq -e '.backend == "native"'
      - run: npx vitest run packages/kernels
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          # With its stamp, the binary is not compiled again when publishing.
          path: packages/kernels/prebuilds/${{ matrix.platform }}/
          if-no-files-found: error

  publish:
    needs: [checks, native]
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-22.04
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          path: packages/kernels/prebuilds
      - name: Sign in to npm's default registry, and name the tagger
        run: |
          registry=$(npm config get registry)
          echo "${registry#https:}"':_authToken=${NPM_TOKEN}' >> ~/.npmrc
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
      - run: npm run release
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - run: git push --tags
