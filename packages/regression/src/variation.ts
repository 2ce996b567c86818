// How much the target varies: the residual norm of a fit with no predictors.
import type { Model } from './model.js';
import type { Sample } from './sample.js';

/** Scaled, so that no square overflows or underflows. */
export function lengthOf(values: Float64Array): number {
  let [most, sum] = [0, 0];
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  if (most === 0) return 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] / most) ** 2;
  return most * Math.sqrt(sum);
}

/** Batches are merged by the formula of Chan, Golub and LeVeque. */
export class Variation {
  /** About the weighted mean, or without an intercept about zero, as NIST and R take it. */
  norm = 0;
  private weight = 0;
  private mean = 0;
  /** Shifting by the first value makes a constant column exactly zero, which its rounded mean would not. */
  private origin: number | undefined = undefined;

  constructor(private readonly model: Model) {}

  add({ numbers, rows }: Sample): void {
    if (rows.length === 0) return;
    const { target, weights, intercept = true } = this.model;
    const [y, w] = [numbers.get(target)!, weights === undefined ? undefined : numbers.get(weights)];
    const origin = (this.origin ??= intercept ? y[rows[0]] : 0);
    let [weight, mean] = [0, 0];
    for (const row of rows) weight += w ? w[row] : 1;
    if (intercept) for (const row of rows) mean += ((w ? w[row] : 1) / weight) * (y[row] - origin);
    const deviations = new Float64Array(rows.length);
    rows.forEach((row, i) => (deviations[i] = (y[row] - origin - mean) * (w ? Math.sqrt(w[row]) : 1)));

    const [step, share] = [mean - this.mean, weight / (this.weight + weight)];
    this.norm = Math.hypot(this.norm, lengthOf(deviations), step * Math.sqrt(this.weight * share));
    this.mean += step * share;
    this.weight += weight;
  }
}
