import { library } from '@tilewise/presets/tsup';

export default [library({ shims: true }), library({ entry: ['src/thread.ts'], format: ['esm'], dts: false })];
