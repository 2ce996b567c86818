import type { Highs, Model } from 'highs';
import { checkSchedule } from '../../check.js';
import { TilewiseError } from '../../error.js';
import { deadlineOf } from '../pace.js';
import type { Optimum, OptimumOptions } from '../result.js';
import { clock, nextTurn } from '../time.js';
import { decode } from './decode.js';
import { STEP, TOTAL } from './names.js';
import type { Plan } from './plan.js';
import { buildProgram, type Program } from './program.js';
import type { Shape } from './size.js';

// The solver's bound carries rounding error, which must not lift it by a whole step.
const BOUND_TOLERANCE = 1e-4;

async function startSolver(): Promise<Highs> {
  const { default: loadHighs } = await import('highs');
  try {
    // A failure to start is thrown as well as printed.
    return await loadHighs({ printErr() {} });
  } catch (error) {
    if (!/out of memory/i.test(String(error))) throw error;
    throw new TilewiseError(
      'TOO_LARGE',
      "The solver's WebAssembly could not reserve its memory. Under ulimit -v, raise the limit or start Node " +
        'with --disable-wasm-trap-handler.',
    );
  }
}

/**
 * The shortest tile QR over all elimination lists with TT kernels, by HiGHS. The solver blocks its thread, so
 * `signal` takes effect only before it starts and once it has stopped.
 */
export async function solveIntegerProgram(options: Shape & Partial<OptimumOptions>): Promise<Optimum> {
  const { processors = 1, signal } = options;
  const deadline = deadlineOf({ ...options, processors });
  const program = buildProgram(options, 'solve');
  const highs = await startSolver();
  signal?.throwIfAborted();

  const { plan, lowerBound, proved } = highs.withModel({ format: 'lp', data: program.text }, (solver) => {
    run(solver, program, deadline);
    return outcome(highs, solver, program, options);
  });
  // An abort that fell due meanwhile needs a turn of the event loop to arrive.
  if (signal) await nextTurn();
  signal?.throwIfAborted();

  const [violation] = checkSchedule(plan.graph, plan.schedule);
  if (violation) throw new Error(`HiGHS returned a schedule that is not valid: ${violation}`);
  return { makespan: plan.schedule.makespan, lowerBound, proved, ...plan };
}

function run(solver: Model, { model }: Program, deadline: number): void {
  solver.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0 });
  // The known schedule meets the bound. Were time to run out in presolve, HiGHS would not report that as a proof.
  const { lower, upper } = model.variable(TOTAL);
  if (lower === upper) solver.options.set('presolve', 'off');
  const colValue = new Float64Array(model.variables.size);
  for (const [name, { known }] of model.variables) colValue[solver.getColByName(name)] = known;
  solver.setSolution({ colValue });
  if (deadline < Infinity) solver.options.set('time_limit', Math.max(0, deadline - clock.now()) / 1000);
  solver.run();
}

function outcome(
  { constants: { modelStatus, solutionStatus } }: Highs,
  solver: Model,
  { model, known }: Program,
  shape: Shape,
): { plan: Plan; lowerBound: number; proved: boolean } {
  const status = solver.getModelStatus();
  if (status !== modelStatus.optimal && status !== modelStatus.timeLimit) {
    throw new Error(`HiGHS failed on a program that has a solution, with model status ${status}.`);
  }
  let plan = known;
  if (solver.info.get('primal_solution_status') === solutionStatus.feasible) {
    const { colValue } = solver.getSolution();
    const found = decode(shape, (name) => Math.round(colValue[solver.getColByName(name)]));
    if (found.schedule.makespan <= known.schedule.makespan) plan = found;
  }
  const { makespan } = plan.schedule;
  // Stopped early, HiGHS may have no bound yet. The variable's own is the longest chain, or the work per processor.
  const dual = Number(solver.info.get('mip_dual_bound'));
  const steps = Number.isFinite(dual) ? Math.ceil(dual / STEP - BOUND_TOLERANCE) : 0;
  const lowerBound = STEP * Math.max(steps, model.variable(TOTAL).lower);
  if (lowerBound > makespan)
    throw new Error(`HiGHS returned the bound ${lowerBound} for a schedule of ${makespan}.`);
  return { plan, lowerBound, proved: status === modelStatus.optimal && lowerBound === makespan };
}
