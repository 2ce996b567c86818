import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Settings of this machine or of a parent npm must not reach the programs under test. */
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(TILEWISE_|NODE_PATH$|npm_config_local_prefix$)/.test(name),
);
const env = { ...Object.fromEntries(inherited), TILEWISE_PROFILE: '', NO_COLOR: '1' };

/** Gives a command's standard output. Throws with all of its output if it fails or does not exit. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, timeout: 180_000 })).stdout;
  } catch (cause) {
    throw new Error(`${cause.killed ? 'Timed out. ' : ''}${cause.message}${cause.stdout ?? ''}`, { cause });
  }
}
