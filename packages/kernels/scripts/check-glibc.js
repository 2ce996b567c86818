// Fails if a Linux binary needs a newer glibc than Node itself does. Usage: node check-glibc.js [BINARY]
import { readFileSync } from 'node:fs';

/** Node 20 to 24 run on glibc 2.28, which RHEL 8 has. */
const NEWEST = 28;

const file = process.argv[2] ?? new URL(`../prebuilds/linux-${process.arch}/tilewise.node`, import.meta.url);
// The versions that a binary needs are among its strings. A name such as GLIBC_ABI_DT_RELR is newer than any allowed.
const needed = [...new Set(readFileSync(file, 'latin1').match(/(?<=\0)GLIBC_[\w.]+(?=\0)/g))];
const refused = needed.filter((name) => !(Number(/^GLIBC_2\.(\d+)/.exec(name)?.[1]) <= NEWEST));

if (needed.length === 0 || refused.length > 0) {
  const problem = refused.length > 0 ? `needs ${refused.join(', ')}` : 'names no version of glibc';
  console.error(`The binary ${problem}, and must load on glibc 2.${NEWEST}. objdump -T lists its symbols.`);
  process.exit(1);
}
console.log(`The binary needs only ${needed.join(', ')}.`);
