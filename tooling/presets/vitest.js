/** Tests live in each workspace's test folder, and import other packages as built. */
export default {
  test: {
    include: ['{apps,packages,tooling}/*/test/**/*.test.ts', 'examples/test/*.test.ts'],
    // Plans must not depend on whether this machine has been tuned.
    env: { TILEWISE_PROFILE: '' },
    silent: 'passed-only',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
