import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Flags } from '../flags.js';
import { statistics } from '../measure.js';
import type { Column, Section } from '../section.js';
import type { Run } from '../simulate-once.js';

const PROCESSORS = 1000;
const SIZES = [92, 200];
const COLUMNS: Column[] = [
  { key: 'tiles', title: 'tiles a side' },
  { key: 'tasks', title: 'tasks' },
  { key: 'build', title: 'build s' },
  { key: 'schedule', title: 'schedule s' },
  { key: 'median', title: 'total s' },
  { key: 'spread', title: 'spread %', decimals: 0 },
  { key: 'perTask', title: 'ns/task', decimals: 0 },
  { key: 'megabytes', title: 'peak MB', decimals: 0 },
];

function runOnce(tiles: number): Run {
  const script = fileURLToPath(new URL('simulate-once.js', import.meta.url));
  const child = spawnSync(process.execPath, [script, `${tiles}`, `${PROCESSORS}`], { encoding: 'utf8' });
  if (child.status !== 0) throw new Error(child.stderr?.trim() || `The run on ${tiles} tiles was ended.`);
  return JSON.parse(child.stdout) as Run;
}

/** Times building the graph of Cholesky and scheduling it. */
export async function simulator({ sizes, repetitions }: Flags): Promise<Section[]> {
  if (sizes?.some(({ rows, cols }) => rows !== cols)) throw new Error('Give --sizes as N, in tiles a side.');
  const rows = (sizes?.map(({ rows }) => rows) ?? SIZES).map((tiles) => {
    const runs = Array.from({ length: repetitions }, () => runOnce(tiles));
    const { tasks, makespan } = runs[0];
    const seconds = runs.map((run) => run.buildSeconds + run.scheduleSeconds);
    const { median, spread } = statistics(seconds);
    return {
      tiles,
      tasks,
      makespan,
      build: statistics(runs.map((run) => run.buildSeconds)).median,
      schedule: statistics(runs.map((run) => run.scheduleSeconds)).median,
      median,
      spread: spread * 100,
      perTask: (median * 1e9) / tasks,
      megabytes: Math.max(...runs.map((run) => run.megabytes)),
      seconds,
    };
  });
  const method =
    `Builds the graph of Cholesky and list-schedules it on ${PROCESSORS} processors. ` +
    'Each run has a fresh process, so it includes compiling, and its peak memory is its own.';
  return [{ title: 'Speed of the simulator', method, columns: COLUMNS, rows }];
}
