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
const [compiler, ...prefix] = (process.env.CC || (process.platform === 'win32' ? 'gcc' : 'cc')).split(' ');

// The compiler's target decides the flags, so that it may be another system than this one.
/**
 * @param {string} flag
 * @returns {string}
 */
const ask = (flag) => spawnSync(compiler, [...prefix, flag], { encoding: 'utf8' }).stdout?.trim() ?? '';
const target = ask('-dumpmachine');
const windows = /mingw|windows/.test(target);
const clang = windows && ask('--version').includes('clang');

/** @returns {string[]} */
function systemOptions() {
  if (target.includes('apple')) return ['-undefined', 'dynamic_lookup', '-mmacosx-version-min=11'];
  if (!windows) return ['-fPIC'];
  // __builtin_cpu_supports needs the compiler's runtime, which must be inside the binary.
  if (target.includes('msvc')) return ['--rtlib=compiler-rt'];
  // GCC aligns the Windows stack to 16 bytes only, and yet spills AVX registers with aligned moves.
  return clang ? ['-static'] : ['-static', '-Wa,-muse-unaligned-vector-move'];
}

/**
 * A DLL can leave no symbol undefined, so it links to a library that says which ones node.exe has.
 * @returns {string}
 */
function importLibrary() {
  const library = join(folder, 'node.lib');
  const tool = clang ? 'llvm-dlltool' : compiler.replace(/gcc[^/\\]*$|cc$/, 'dlltool');
  const machine = target.startsWith('aarch64') ? 'arm64' : 'i386:x86-64';
  const args = ['-m', machine, '-d', headers.def_paths.node_api_def, '-D', 'node.exe', '-l', library];
  if (spawnSync(tool, args, { stdio: 'inherit' }).status !== 0)
    console.warn(`${tool} made no import library.`);
  return library;
}

const options = [
  ...prefix,
  // Fused multiply-adds are written out, so that results do not depend on the compiler's choice.
  ...'-O3 -std=gnu11 -Wall -ffp-contract=off -fno-math-errno -fvisibility=hidden -shared -DNAPI_VERSION=8'.split(
    ' ',
  ),
  ...systemOptions(),
  // Checks as calls compile in a quarter of the time of inline ones.
  ...(flags.sanitize
    ? ['-g1', '-O1', '-fsanitize=address', '--param=asan-instrumentation-with-call-threshold=0']
    : []),
];

const hash = createHash('sha256').update([compiler, ...options].join(' '));
for (const file of files) hash.update(readFileSync(file));
const digest = hash.digest('hex');

if (!(existsSync(binary) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest)) {
  mkdirSync(folder, { recursive: true });
  const sources = files.filter((file) => file.endsWith('.c'));
  if (windows) sources.push(importLibrary());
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
