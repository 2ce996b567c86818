import { execFile, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
// Both are held to shared memory.
export const LAUNCHERS = {
  MPICH: ['mpirun.mpich', '-genv', 'UCX_TLS', 'self,sm'],
  'Open MPI': ['mpirun.openmpi', '--oversubscribe', '--mca', 'btl', 'self,vader', ...asRoot],
};

export const installed = (name) => spawnSync(LAUNCHERS[name][0], ['--version']).status === 0;

export function execute([command, ...args], cwd, variables = {}) {
  const options = { cwd, env: { ...process.env, ...variables }, timeout: 90_000 };
  return new Promise((resolve) => {
    const child = execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ stdout, stderr, status: error?.killed ? 'hung' : (error?.code ?? 0) }),
    );
    child.stdin.end();
  });
}
