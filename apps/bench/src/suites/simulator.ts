import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Flags } from '../flags.js';
import { statistics } from '../measure.js';
import type { Run } from '../simulate-once.js';
import { line } from '../table.js';

const PROCESSORS = 1000;
const SIZES = [92, 200];
const COLUMNS = {
  tiles: 5,
  tasks: 10,
  'build s': 8,
  'schedule s': 11,
  'total s': 8,
  spread: 7,
  'ns/task': 8,
  'peak MB': 8,
};

function runOnce(tiles: number): Run {
  const script = fileURLToPath(new URL('simulate-once.js', import.meta.url));
  const child = spawnSync(process.execPath, [script, `${tiles}`, `${PROCESSORS}`], { encoding: 'utf8' });
  if (child.status !== 0) throw new Error(child.stderr?.trim() || `The run on ${tiles} tiles was ended.`);
  return JSON.parse(child.stdout) as Run;
}

/** Times building the graph of Cholesky and scheduling it. */
export function simulator({ sizes, repetitions }: Flags): object {
  if (sizes?.some(({ rows, cols }) => rows !== cols)) throw new Error('Give --sizes as N, in tiles a side.');
  console.log(`Cholesky on ${PROCESSORS} processors\n\n${line(Object.keys(COLUMNS), COLUMNS)}`);
  const results = (sizes?.map(({ rows }) => rows) ?? SIZES).map((tiles) => {
    const runs = Array.from({ length: repetitions }, () => runOnce(tiles));
    const { tasks, makespan } = runs[0];
    const { median, spread } = statistics(runs.map((run) => run.buildSeconds + run.scheduleSeconds));
    const megabytes = Math.max(...runs.map((run) => run.megabytes));
    const part = (key: keyof Run): string => statistics(runs.map((run) => run[key])).median.toFixed(2);
    const times = [
      part('buildSeconds'),
      part('scheduleSeconds'),
      median.toFixed(2),
      `${(spread * 100).toFixed(0)}%`,
    ];
    const costs = [(median * 1e9) / tasks, megabytes].map((value) => value.toFixed(0));
    console.log(line([`${tiles}`, `${tasks}`, ...times, ...costs], COLUMNS));
    return { tiles, processors: PROCESSORS, tasks, makespan, median, spread, megabytes, runs };
  });
  return { results };
}
