import { mkdir, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { info } from '@tilewise/linalg';
import { parseFlags, type Flags } from './flags.js';
import { SUITES } from './suites/index.js';

async function main(flags: Flags): Promise<void> {
  await mkdir(flags.out, { recursive: true });
  const machine = {
    cpu: cpus()[0]?.model ?? 'unknown CPU',
    cores: info().cores,
    node: process.versions.node,
  };
  console.log(`${machine.cpu}, ${machine.cores} cores, Node ${machine.node}`);
  const findings = await SUITES[flags.suite](flags);

  const date = new Date().toISOString();
  const file = join(flags.out, `${date.replace(/[:.]/g, '-')}.json`);
  const record = {
    version: 1,
    date,
    suite: flags.suite,
    arguments: process.argv.slice(2),
    machine,
    ...findings,
  };
  await writeFile(file, `${JSON.stringify(record, null, 2)}\n`);
  console.log(`\nWritten to ${file}`);
}

await main(parseFlags()).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
