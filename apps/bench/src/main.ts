import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseFlags, type Flags } from './flags.js';
import { notes } from './record.js';
import { terminalTable } from './report/tables.js';
import type { Section } from './section.js';
import { SUITES } from './suites/index.js';

async function main(flags: Flags): Promise<void> {
  await mkdir(flags.out, { recursive: true });
  const file = join(flags.out, `${new Date().toISOString().replace(/[:.]/g, '-')}.json`);
  const sections: Section[] = [];
  for (const name of flags.suite) {
    const found = await SUITES[name](flags);
    for (const section of found) console.log(terminalTable(section));
    sections.push(...found);
    await writeFile(file, `${JSON.stringify({ version: 1, ...notes(), sections }, null, 2)}\n`);
  }
  console.log(`\nWritten to ${file}`);
}

await main(parseFlags()).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
