packages:
  - apps/*
  - examples
  - packages/*
  - tooling/*

# Their binaries ship inside their packages, so no install script needs to run.
ignoredBuiltDependencies:
  - esbuild
  - koffi
