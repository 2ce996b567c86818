/** Tests the claim that some options change no bits of a small call, and cost it little. */
import type { SolveOptions } from '@tilewise/linalg';
import { timeBatch } from '../../batch.js';
import { ourRoutine } from '../../calls/call.js';
import { CALLS } from '../../calls/index.js';
import type { Flags } from '../../flags.js';
import { RATIO_LIMIT } from '../../measure.js';
import { raceInBatches } from '../../race.js';
import type { Routine } from '../../routine.js';
import type { Section } from '../../section.js';
import { bandOf } from './bands.js';
import { entriesOf, labelOf, sweepCases, type SweepCase } from './cases.js';

const MOST_COST = 1.5;
const SIZES = [
  { rows: 3, cols: 3 },
  { rows: 24, cols: 24 },
  { rows: 40, cols: 5 },
];
const PACE = { rounds: 7, batchSeconds: 0.0015, threaded: false };
const WARM_UP_SECONDS = 0.004;

const OPTIONS: Record<string, SolveOptions> = {
  onWarning: { onWarning() {} },
  onReport: { onReport() {} },
  signal: { signal: new AbortController().signal },
  'threads: 1': { threads: 1 },
  "triangle: 'lower'": { triangle: 'lower' },
  "triangle: 'upper'": { triangle: 'upper' },
};

type Cost = { option: string; case: string; cost: number; bits: 'same' | 'changed' };

async function bitsOf(routine: Routine): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  await timeBatch(routine, 0, ({ data, imag }) => {
    for (const part of imag ? [data, imag] : [data]) parts.push(new Uint8Array(part.slice().buffer));
  });
  return Buffer.concat(parts);
}

async function costs(which: SweepCase, rounds: number): Promise<Cost[]> {
  const call = CALLS[which.name];
  const problem = call.input(which.size, which.field === 'complex');
  const names = Object.keys(OPTIONS).filter((name) => call.hermitian || !OPTIONS[name].triangle);
  const routines = [undefined, ...names.map((name) => OPTIONS[name])].map((options) => ({
    ...ourRoutine(call, problem, 'sync', options),
    name: labelOf(which),
  }));
  const side = { routines, limit: RATIO_LIMIT, warmUpSeconds: WARM_UP_SECONDS };
  const [[bare, ...laps]] = await raceInBatches([side], (output) => call.check(problem, output), {
    ...PACE,
    rounds,
  });
  const [bareBits, ...bits] = await Promise.all(routines.map(bitsOf));
  return names.map((option, k) => ({
    option,
    case: labelOf(which),
    cost: laps[k].median / bare.median,
    bits: bits[k].equals(bareBits) ? 'same' : 'changed',
  }));
}

function optionRow(all: Cost[]): Section['rows'][number] {
  const worst = all.reduce((x, y) => (y.cost > x.cost ? y : x));
  const changed = all.filter(({ bits }) => bits === 'changed').length;
  return {
    ...worst,
    cases: all.length,
    changed,
    met: changed === 0 && worst.cost <= MOST_COST ? 'yes' : 'no',
  };
}

/** Nothing, if the flags leave no small case. */
export async function optionSections(flags: Flags): Promise<Section[]> {
  const all: Cost[] = [];
  for (const which of sweepCases({ ...flags, sizes: flags.sizes ?? SIZES }))
    if (bandOf(entriesOf(which)).beside === 'small')
      all.push(...(await costs(which, flags.repetitions ?? PACE.rounds)));
  if (all.length === 0) return [];
  const byOption = Object.keys(OPTIONS).map((name) => all.filter(({ option }) => option === name));
  const method = 'The cost is the time of a …Sync call with the option, over its time with none.';
  return [
    {
      title: 'Sweep: options of small calls',
      method: `${method} An option should change no bits, and cost at most ${MOST_COST}.`,
      columns: [
        { key: 'option', title: 'option' },
        { key: 'cases', title: 'cases' },
        { key: 'changed', title: 'with other bits' },
        { key: 'cost', title: 'highest cost', decimals: 2 },
        { key: 'case', title: 'in' },
        { key: 'met', title: 'met' },
      ],
      rows: byOption.filter(({ length }) => length > 0).map(optionRow),
    },
    {
      title: 'Sweep: options, in every case',
      method,
      columns: [
        { key: 'case', title: 'case' },
        { key: 'option', title: 'option' },
        { key: 'cost', title: 'cost', decimals: 2 },
        { key: 'bits', title: 'bits' },
      ],
      rows: all,
      detail: true,
    },
  ];
}
