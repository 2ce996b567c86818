/** One run of the simulator suite, as a process of its own. Prints a `Run` as JSON. */
import { cholesky, type Graph, GraphBuilder } from '@tilewise/dag';
import { checkSchedule, listSchedule } from '@tilewise/simulator';
import { peakBytes } from './process-status.js';

export interface Run {
  tasks: number;
  makespan: number;
  buildSeconds: number;
  scheduleSeconds: number;
  /** The peak resident size of the whole process. */
  megabytes: number;
}

function build(tiles: number): Graph {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', tiles, tiles));
  return builder.build();
}

function run(tiles: number, processors: number): Run {
  const start = performance.now();
  const graph = build(tiles);
  const built = performance.now();
  const schedule = listSchedule(graph, { processors });
  const scheduleSeconds = (performance.now() - built) / 1000;
  const megabytes = peakBytes() / 1e6;
  const [fault] = checkSchedule(graph, schedule);
  if (fault) throw new Error(`The schedule is wrong. ${fault}`);
  const buildSeconds = (built - start) / 1000;
  return { tasks: graph.tasks, makespan: schedule.makespan, buildSeconds, scheduleSeconds, megabytes };
}

try {
  console.log(JSON.stringify(run(Number(process.argv[2]), Number(process.argv[3]))));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
