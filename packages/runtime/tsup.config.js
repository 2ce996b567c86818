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

const define = { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) };

export default [
  library({ shims: true }),
  library({ entry: ['src/thread.ts'], format: ['esm'], dts: false }),
  browser({ define }),
  // Webpack warns of a large script, so it gets the workers' text as a chunk. Some other bundlers cannot split.
  browser({ define, entry: { webpack: 'src/index.ts' }, format: ['esm'], splitting: true }),
];
