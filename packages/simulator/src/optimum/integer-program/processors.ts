/**
 * The limit on processors, which appendix A lacks. The binary done_v_t is 1 if variable v is at most t, so a task
 * of duration d runs in step t if it is done by t + d − 1 but not by t − 1.
 */
import type { Model, Term } from './model.js';
import { TOTAL } from './names.js';
import type { Task } from './tasks.js';

type Done = readonly [coefficient: number, variable: string, step: number];

export function limitProcessors(model: Model, tasks: readonly Task[], processors: number): void {
  const done = (name: string, step: number): string => `done_${name}_${step}`;

  /** Σ coefficient · done ≤ limit. Outside a variable's bounds, done is a constant. */
  const atMost = (rule: string, sum: readonly Done[], limit: number): void => {
    const terms: Term[] = [];
    let room = limit;
    for (const [coefficient, name, step] of sum) {
      if (step >= model.variable(name).upper) room -= coefficient;
      else if (step >= model.variable(name).lower) terms.push([coefficient, done(name, step)]);
    }
    if (terms.length > 0) model.require(rule, terms, '<=', room);
  };

  /** `later` is at least `earlier + gap`. Said step by step, this has a far tighter relaxation. */
  const apart = (rule: string, earlier: string, later: string, gap: number): void => {
    const { lower, upper } = model.variable(later);
    for (let t = lower; t < upper && t - gap < model.variable(earlier).upper; t++) {
      atMost(
        rule,
        [
          [1, later, t],
          [-1, earlier, t - gap],
        ],
        0,
      );
    }
  };

  for (const name of [...tasks.map((task) => task.name), TOTAL]) {
    const { lower, upper, known } = model.variable(name);
    const terms: Term[] = [[1, name]];
    for (let t = lower; t < upper; t++) {
      model.binary(done(name, t), known <= t);
      terms.push([1, done(name, t)]);
    }
    model.require('end_step', terms, '=', upper);
    apart('stays_done', name, name, -1);
  }
  for (const { name, duration, after, tail } of tasks) {
    for (const before of after) apart('step_after', before.name, name, duration);
    if (tail === 0) apart('step_total', name, TOTAL, 0);
  }
  for (let t = 1; t <= model.variable(TOTAL).upper; t++) {
    const running = tasks.flatMap(({ name, duration }): Done[] => [
      [1, name, t + duration - 1],
      [-1, name, t - 1],
    ]);
    // Once all is done no processor is left, which shows the relaxation that the work must fit before the end.
    atMost('processors', [...running, [processors, TOTAL, t - 1]], processors);
  }
}
