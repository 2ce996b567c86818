/**
 * The choice of pivots, and the order that it imposes. A pivot lies above its row, which costs nothing by the
 * thesis's lemma on reverse eliminations, and never above the diagonal, which the appendix forgets to say.
 */
import type { EliminationList } from '@tilewise/dag';
import type { Model, Term } from './model.js';
import { w, x, y, z, zhat } from './names.js';
import type { Task } from './tasks.js';

/** Adds the constraints for the shape of `known`, whose choices become the known values. */
export function choosePivots(model: Model, tasks: Map<string, Task>, known: EliminationList): void {
  const { rows, cols, eliminations } = known;
  const chosen = new Set(eliminations.map(({ row, pivot, col }) => zhat(row, pivot, col)));

  /** `second` follows `first` if each binary has the value beside it. */
  const follows = (rule: string, first: string, second: string, conditions: Term[]): void => {
    const { duration } = tasks.get(second)!;
    // The appendix switches a constraint off with T. This is the least constant that does.
    const big = duration + model.variable(first).upper - model.variable(second).lower;
    if (big <= 0) return;
    const switches = conditions.map(([value, name]): Term => [value ? -big : big, name]);
    const ones = conditions.filter(([value]) => value).length;
    model.require(rule, [[1, second], [-1, first], ...switches], '>=', duration - big * ones);
  };

  /** Row i is zeroed after row h in column l, and their updates keep that order in every later column. */
  const inOrder = (rule: string, h: number, i: number, l: number, conditions: Term[]): void => {
    follows(rule, z(h, l), z(i, l), conditions);
    for (let k = l + 1; k < cols; k++) follows(rule, y(h, k, l), y(i, k, l), conditions);
  };

  for (let l = 0; l < Math.min(rows, cols); l++) {
    for (let i = l + 1; i < rows; i++) {
      const pivots: Term[] = [];
      for (let j = l; j < i; j++) {
        const used: Term = [1, zhat(i, j, l)];
        pivots.push(used);
        model.binary(used[1], chosen.has(used[1]));
        // Constraints 3 and 5, on the pivot's row.
        follows('pivot_ready', x(j, l), z(i, l), [used]);
        for (let k = l + 1; k < cols; k++) follows('pivot_ready', w(j, k, l), y(i, k, l), [used]);
        // Constraint 7, which must bind only the pair that is used.
        if (j > l) inOrder('pivot_alive', i, j, l, [used]);
      }
      // Constraint 9.
      model.require('one_pivot', pivots, '=', 1);

      // Constraints 1(c)iii and 1(d)iv. With one binary for both sides, exactly one side holds.
      for (let h = l + 1; h < i; h++) {
        const delta = `delta_${h}_${i}_${l}`;
        model.binary(delta, model.variable(z(h, l)).known < model.variable(z(i, l)).known);
        for (let j = l; j < h; j++) {
          const shared = [h, i].map((row): Term => [1, zhat(row, j, l)]);
          inOrder('pivot_shared', h, i, l, [...shared, [1, delta]]);
          inOrder('pivot_shared', i, h, l, [...shared, [0, delta]]);
        }
      }
    }
  }
}
