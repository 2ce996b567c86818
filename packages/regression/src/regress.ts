// The fit of a table that is held whole.
import { TilewiseError } from '@tilewise/tiles';
import { Calls } from './calls.js';
import { Design } from './design.js';
import { Frame, type Data } from './frame.js';
import { checkModel, type Model, type RegressionOptions } from './model.js';
import { requireRows, resultOf, type Regression } from './result.js';
import type { Sample } from './sample.js';
import { solve, type Solution } from './solve.js';
import { Variation } from './variation.js';

interface Attempt {
  form: Design;
  solution: Solution;
  calls: Calls;
}

/** Fits one column of a table to others, by least squares. */
export async function regress(
  data: Data,
  model: Model,
  options: RegressionOptions = {},
): Promise<Regression> {
  checkModel(model);
  const frame = new Frame(data, options.locate);
  requireRows({ rows: frame.rows, droppedRows: 0 }, false);
  const design = new Design({ ...model }, frame);
  const sample = design.admit(frame);
  sample.dropped.forEach((row) => options.onDrop?.(row));
  const variation = new Variation(model);
  variation.add(sample);
  const tally = { rows: sample.rows.length, droppedRows: sample.dropped.length, total: variation.norm };
  requireRows(tally, model.weights !== undefined);
  if (design.degree > tally.rows)
    throw new TilewiseError('OPTION', `degree ${design.degree} is too high for ${tally.rows} rows.`);

  const terms = design.terms();
  const request = { observations: tally.rows, refine: options.refine ?? true, check: options.check };
  const attempt = async (form: Design, cells: Sample): Promise<Attempt> => {
    const calls = new Calls(options);
    const solution = await solve(form, terms, form.problem(cells, cells.rows, terms), request, calls);
    return { form, solution, calls };
  };
  let best = await attempt(design, sample);
  if (design.centred && best.solution.rank < terms.length) {
    // Of many answers, only plain powers give the one whose reported coefficients are shortest.
    const plain = new Design(design.model, frame, false);
    const other = await attempt(plain, plain.admit(frame));
    if (other.solution.rank === best.solution.rank) best = other;
  }
  return resultOf(best.form, terms, best.solution, tally, best.calls);
}
