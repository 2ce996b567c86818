// Rehearses a release of the last commit, in a temporary clone and against Verdaccio on loopback.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { output, root, run } from './commands.js';
import { readManifest } from './pack.js';

const REPOSITORY = 'rehearsal/tilewise';
const scratch = mkdtempSync(join(tmpdir(), 'tilewise-rehearsal-'));

/**
 * @param {string} name
 * @returns {string}
 */
function project(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  return folder;
}

/** @returns {Promise<string>} */
async function freeAddress() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

/**
 * Our names exist only in this registry. It reads other packages from the one that npm is set to use.
 * @param {string} address
 */
function startRegistry(address) {
  const cwd = project('registry');
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', 'verdaccio@6.8.0'], { cwd });
  const ours = { access: '$all', publish: '$all' };
  const config = {
    storage: join(cwd, 'storage'),
    uplinks: { usual: { url: output('npm', ['config', 'get', 'registry']) } },
    packages: { '@tilewise/*': ours, tilewise: ours, '**': { access: '$all', proxy: 'usual' } },
    log: { type: 'stdout', level: 'error' },
  };
  writeFileSync(join(cwd, 'config.json'), JSON.stringify(config));
  const args = ['node_modules/verdaccio/bin/verdaccio', '--config', join(cwd, 'config.json')];
  return spawn(process.execPath, [...args, '--listen', address], { cwd, stdio: 'inherit' });
}

/**
 * @param {string} registry
 * @returns {Promise<void>}
 */
async function waitFor(registry) {
  for (let tries = 0; tries < 120; tries++) {
    if ((await fetch(`${registry}-/ping`).catch(() => undefined))?.ok) return;
    await sleep(500);
  }
  throw new Error(`Verdaccio did not start at ${registry}`);
}

/** @returns {string} */
function versionedClone() {
  const cwd = join(scratch, 'clone');
  run('git', ['clone', '--quiet', root, cwd]);
  run('git', ['checkout', '--quiet', '-B', 'main'], { cwd });
  run('pnpm', ['install', '--frozen-lockfile', '--ignore-scripts', '--reporter=silent'], { cwd });
  run('npm', ['run', 'version-packages'], { cwd });
  run('git', ['add', '--all'], { cwd });
  const identity = ['-c', 'user.name=rehearsal', '-c', 'user.email=rehearsal@localhost'];
  run('git', [...identity, 'commit', '--quiet', '--allow-empty', '-m', 'Version the packages'], { cwd });
  // Built here, so that no development tool has to come through Verdaccio.
  run('npm', ['run', '--silent', 'setup'], { cwd });
  return cwd;
}

/**
 * @param {string} version
 * @param {NodeJS.ProcessEnv} env
 */
function installAndRun(version, env) {
  const options = { cwd: project('user'), env };
  run(
    'npm',
    ['install', '--no-audit', '--no-fund', `tilewise@${version}`, `@tilewise/mpi@${version}`],
    options,
  );
  const modules = join(options.cwd, 'node_modules');
  for (const name of [
    'tilewise',
    ...readdirSync(join(modules, '@tilewise')).map((each) => `@tilewise/${each}`),
  ]) {
    const manifest = readManifest(join(modules, name));
    assert.equal(manifest.version, version, name);
    assert(manifest.repository.url.endsWith(`/${REPOSITORY}.git`), name);
    assert.doesNotMatch(readFileSync(join(modules, name, 'README.md'), 'utf8'), /\]\(\.\./, name);
  }
  const tilewise = (...args) => output('npx', ['--no', '--', 'tilewise', ...args], options);
  const info = JSON.parse(tilewise('info', '--json'));
  assert.equal(info.version, version);
  assert.equal(info.backend, 'native', info.reason);
  writeFileSync(join(options.cwd, 'a.csv'), '4,2\n2,10\n');
  tilewise('cholesky', 'a.csv', '--output', 'l.csv');
  const factor = readFileSync(join(options.cwd, 'l.csv'), 'utf8')
    .trim()
    .split(/[,\s]+/);
  assert.deepEqual(factor.map(Number), [2, 0, 1, 3]);
}

let verdaccio;
try {
  const address = await freeAddress();
  const registry = `http://${address}/`;
  verdaccio = startRegistry(address);
  await waitFor(registry);
  const clone = versionedClone();

  // Settings of its own keep the user's tokens out. npm wants some token, and this registry takes any.
  const settings = join(scratch, 'npmrc');
  writeFileSync(settings, `registry=${registry}\n//${address}/:_authToken=rehearsal\n`);
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_userconfig: settings,
    npm_config_cache: join(scratch, 'cache'),
    npm_config_loglevel: 'warn',
    GITHUB_REPOSITORY: REPOSITORY,
  };
  // The second finds every version published, as a release does that is started again after a failure.
  for (let k = 0; k < 2; k++) run('node', ['tooling/scripts/publish.js', '--rehearsal'], { cwd: clone, env });

  const { version } = readManifest(join(clone, 'apps/cli'));
  installAndRun(version, env);
  console.log(`Rehearsed ${version}: versioned, published to ${registry}, installed from there and run.`);
} finally {
  if (verdaccio?.kill()) await once(verdaccio, 'exit');
  rmSync(scratch, { recursive: true, force: true });
}
