packages:
  - apps/*
  - examples
  - packages/*
  - tooling/*

# Their binaries ship inside their packages, so no install script needs to run.
ignoredBuiltDependencies:
  - esbuild
  - koffi

# npm reads the root package.json when it installs from Git, and knows no workspace: protocol. So the root names
# these by file:, and they may have no workspace: dependency themselves. pnpm links them as usual.
overrides:
  '@tilewise/presets': workspace:*
  '@tilewise/testing': workspace:*
