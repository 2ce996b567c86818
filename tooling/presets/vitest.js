/** Tests live in each workspace's test folder, and import other packages as built. */
export default {
  test: {
    include: ['{apps,packages,tooling}/*/test/**/*.test.ts', 'examples/test/*.test.ts'],
    // Plans must not depend on whether this machine has been tuned.
    // No test needs certificates, and reading extra ones slows the start of each of the many Node processes.
    env: { TILEWISE_PROFILE: '', NODE_EXTRA_CA_CERTS: '' },
    // Vitest would leave a core free, which on two is half of them.
    maxWorkers: '100%',
    silent: 'passed-only',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
