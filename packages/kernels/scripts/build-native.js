// Compiles native/ into prebuilds/PLATFORM-ARCH/tilewise.node with $CC. Without a working compiler it
// leaves the reason there for `info` to give, and succeeds: WebAssembly does the work instead.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import headers from 'node-api-headers';

const { values: flags } = parseArgs({
  options: { out: { type: 'string' }, sanitize: { type: 'boolean' }, require: { type: 'boolean' } },
});
const root = fileURLToPath(new URL('..', import.meta.url));
const folder = flags.out ?? join(root, 'prebuilds', `${process.platform}-${process.arch}`);
const [binary, stamp, excuse] = ['tilewise.node', 'stamp.txt', 'problem.txt'].map((name) =>
  join(folder, name),
);
const files = readdirSync(join(root, 'native')).map((name) => join(root, 'native', name));
const [compiler, ...prefix] = (process.env.CC || 'cc').split(' ');

const options = [
  ...prefix,
  // Fused multiply-adds are written out, so that results do not depend on the compiler's choice.
  ...'-O3 -std=gnu11 -Wall -ffp-contract=off -fno-math-errno -fvisibility=hidden -shared -fPIC -pthread -DNAPI_VERSION=8'.split(
    ' ',
  ),
  ...(process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : []),
  ...(flags.sanitize ? ['-g', '-O1', '-fsanitize=address'] : []),
];

const hash = createHash('sha256').update([compiler, ...options].join(' '));
for (const file of files) hash.update(readFileSync(file));
const digest = hash.digest('hex');

if (!(existsSync(binary) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest)) {
  mkdirSync(folder, { recursive: true });
  const sources = files.filter((file) => file.endsWith('.c'));
  const partial = `${binary}.${process.pid}`;
  const result = spawnSync(compiler, [...options, '-I', headers.include_dir, ...sources, '-o', partial], {
    stdio: 'inherit',
  });
  if (result.status === 0) {
    renameSync(partial, binary);
    writeFileSync(stamp, digest);
    rmSync(excuse, { force: true });
  } else {
    const problem = result.error
      ? `the build found no C compiler (${compiler})`
      : `${compiler} failed to compile it`;
    for (const file of [binary, stamp]) rmSync(file, { force: true });
    writeFileSync(excuse, problem);
    console.warn(`No native back end: ${problem}. Tilewise will use WebAssembly.`);
    if (flags.require) process.exit(1);
  }
}
