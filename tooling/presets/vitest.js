/** Tests sit beside the source, and import other packages as built. */
export default {
  test: {
    include: ['{apps,packages,tooling}/*/{src,test}/**/*.test.ts', 'examples/*.test.ts'],
    // Plans must not depend on whether this machine has been tuned.
    env: { TILEWISE_PROFILE: '' },
    silent: 'passed-only',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
