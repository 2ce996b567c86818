/**
 * The integer program of appendix A of Bouwmeester's thesis: the shortest tile QR over all elimination lists with TT
 * kernels. As printed it is infeasible; the repairs are noted where they apply.
 *
 * The appendix has a time z_ijk for each possible pivot j, of which only one is not 0. Here z_ik is their sum, and
 * likewise y. An update happens exactly when its zeroing does, so ŷ is ẑ, and one binary for each pair of rows orders
 * both their zeroings and their updates, in place of the appendix's δ and a to f.
 */
import { Model } from './model.js';
import { STEP, taskVariable, TOTAL } from './names.js';
import { choosePivots } from './pivots.js';
import { knownPlan, type Plan } from './plan.js';
import { limitProcessors } from './processors.js';
import { checkShape, checkSize, type Purpose, type Shape } from './size.js';
import { qrTasks } from './tasks.js';

export interface Program {
  readonly text: string;
  readonly model: Model;
  /** The solution that the model's known values describe. */
  readonly known: Plan;
}

/** The program as an LP file, for any solver. Its optimum is the shortest makespan in flop weights. */
export function integerProgram(shape: Shape): string {
  return buildProgram(shape, 'write').text;
}

export function buildProgram(shape: Shape, purpose: Purpose): Program {
  checkShape(shape);
  checkSize(shape, purpose);
  const { rows, cols, processors } = shape;
  const known = knownPlan(shape);
  const horizon = known.schedule.makespan / STEP;
  const byName = qrTasks(rows, cols);
  const tasks = [...byName.values()];

  const model = new Model();
  known.schedule.end.forEach((end, index) => {
    const { name, earliest, tail } = byName.get(taskVariable(known.graph, index))!;
    model.integer(name, earliest, horizon - tail, end / STEP);
  });
  const work = tasks.reduce((sum, task) => sum + task.duration, 0);
  const chain = tasks.reduce((longest, task) => Math.max(longest, task.earliest), 0);
  model.integer(TOTAL, Math.max(chain, Math.ceil(work / (processors ?? Infinity))), horizon, horizon);

  // Each running task changes a part of a tile, and a tile has two parts, so more processors never bind.
  const limited = processors !== undefined && processors < 2 * rows * cols;
  if (limited) {
    const steps = [...model.variables.values()].reduce((sum, { lower, upper }) => sum + upper - lower, 0);
    checkSize(shape, purpose, steps);
  }

  for (const { name, duration, after, tail } of tasks) {
    for (const before of after)
      model.require(
        'after',
        [
          [1, name],
          [-1, before.name],
        ],
        '>=',
        duration,
      );
    if (tail === 0)
      model.require(
        'total',
        [
          [1, TOTAL],
          [-1, name],
        ],
        '>=',
        0,
      );
  }
  choosePivots(model, byName, known.list);
  if (limited) limitProcessors(model, tasks, processors);

  const comments = [
    `Tile QR of ${rows} x ${cols} tiles with TT kernels. Processors: ${processors ?? 'unlimited'}.`,
    `Positions count from 0. One step is ${STEP} units of nb^3/3, and the objective is in units.`,
    'x_i_k, z_i_k: the steps at which the GEQRT and the TTQRT of tile (i,k) end.',
    'w_i_k_l, y_i_k_l: those of the UNMQR and the TTMQR that tile (i,l) causes in column k.',
    'zhat_i_j_k: row j zeroes tile (i,k).',
    'delta_h_i_k: if tiles (h,k) and (i,k) share a pivot, row h goes first.',
    'done_v_t: variable v is at most t.',
  ];
  return { text: model.text(comments, `${STEP} ${TOTAL}`), model, known };
}
