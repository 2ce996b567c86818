import { browser, browserTwins, library } from '@tilewise/presets/tsup';
import { build } from 'esbuild';

const worker = await build({
  entryPoints: ['src/web-worker.ts'],
  bundle: true,
  minify: true,
  platform: 'browser',
  target: 'es2022',
  plugins: [browserTwins],
  write: false,
});

export default [
  library({ shims: true }),
  library({ entry: ['src/thread.ts'], format: ['esm'], dts: false }),
  browser({ define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) } }),
];
