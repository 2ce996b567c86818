/** The experiments of the thesis, and the one small file that holds their results. */
import { existsSync } from 'node:fs';
import type { Flags } from './flags.js';
import { machineLine } from './report/facts.js';
import { readResults, type Results } from './results.js';
import type { Section } from './section.js';
import { cholesky } from './suites/thesis/cholesky.js';
import { inverse } from './suites/thesis/inverse.js';
import { kernels } from './suites/thesis/kernels.js';
import { strassenLevels } from './suites/thesis/strassen-levels.js';
import { trees } from './suites/thesis/trees.js';

export const EXPERIMENTS: Record<string, (flags: Flags) => Promise<Section[]>> = {
  kernels,
  trees,
  inverse,
  strassen: strassenLevels,
  cholesky,
};

/** More than any timing here can be trusted to. */
const DIGITS = 4;

const experimentOf = ({ id = '' }: Section): string => id.split('/')[0];

/** What the file holds of other experiments than these. They must be from this machine, since the file names one. */
export async function otherResults(
  file: string,
  names: string[],
  machine: Results['machine'],
): Promise<Results | undefined> {
  if (!existsSync(file)) return undefined;
  const stored = await readResults(file);
  const sections = stored.sections.filter((section) => !names.includes(experimentOf(section)));
  if (sections.length === 0) return undefined;
  const nameOf = (each: Results['machine']): string => machineLine({ ...each, peakGflops: null });
  if (nameOf(stored.machine) !== nameOf(machine)) {
    throw new Error(
      `${file}: holds other experiments from another machine (${nameOf(stored.machine)}). ` +
        'Run them all, or give another folder to --out.',
    );
  }
  return { ...stored, sections };
}

/** Both as JSON with a line for each row, rounded, and without the single samples. */
export function compactJson(fresh: Results, others?: Results): string {
  const place = (section: Section): number => Object.keys(EXPERIMENTS).indexOf(experimentOf(section));
  const sections = [...(others?.sections ?? []), ...fresh.sections].sort((a, b) => place(a) - place(b));
  const command = [...new Set([...(others?.command.split(' && ') ?? []), fresh.command])].join(' && ');
  const line = (value: unknown): string =>
    JSON.stringify(value, (key, entry: unknown) => {
      if (/samples$/i.test(key)) return undefined;
      return typeof entry === 'number' && !Number.isInteger(entry)
        ? Number(entry.toPrecision(DIGITS))
        : entry;
    });
  const ending = (head: object, key: string, lines: string[]): string =>
    `${line(head).slice(0, -1)},"${key}":[\n${lines.join(',\n')}\n]}`;
  const tables = sections.map(({ rows, ...head }) => ending(head, 'rows', rows.map(line)));
  return `${ending({ ...fresh, command, sections: undefined }, 'sections', tables)}\n`;
}
