/** A fit to a table, laid out as R's `summary` lays it out. */
import type { Regression } from '@tilewise/regression';
import { formatColumns, formatNumber, printable } from '../format.js';
import type { Display, Fact } from '../summary.js';

const ESTIMATE_DIGITS = 6;
const DIGITS = 4;

/** R's marks, each with the p value that earns it. */
const STARS: [number, string][] = [
  [0.001, '***'],
  [0.01, '**'],
  [0.05, '*'],
  [0.1, '.'],
];

export function factsOf(fit: { rank: number; rcond: number; residualNorm: number }): Fact[] {
  return [
    { key: 'residualNorm', label: 'residual norm', value: fit.residualNorm },
    { key: 'rank', label: 'rank', value: fit.rank },
    { key: 'rcond', label: '1 / condition', value: Number(fit.rcond.toPrecision(3)) },
  ];
}

const show = (value: number, digits = DIGITS): string =>
  Number.isNaN(value) ? 'not defined' : formatNumber(value, digits);

/** As in R: no model is true enough for a smaller p value to mean more. */
const showP = (p: number): string => (p < Number.EPSILON ? '<2e-16' : show(p, DIGITS - 1));

const showName = (name: string): string => printable(name.replace(/\s+/g, ' '));

function coefficientLines({ names, coefficients, standardErrors, tValues, pValues }: Regression): string[] {
  const cells = names.map((name, k) => [showName(name), show(coefficients[k], ESTIMATE_DIGITS)]);
  if (standardErrors.every(Number.isNaN)) return formatColumns([['', 'Estimate'], ...cells], 1);
  const [head, ...rows] = formatColumns(
    [
      ['', 'Estimate', 'Std. Error', 't value', 'Pr(>|t|)'],
      ...cells.map((row, k) => [...row, show(standardErrors[k]), show(tValues[k]), showP(pValues[k])]),
    ],
    1,
  );
  const stars = Array.from(pValues, (p) => STARS.find(([level]) => p < level)?.[1] ?? '');
  const legend = `  ${STARS.map(([level, mark]) => `${mark} p < ${level}`).join(', ')}`;
  return [
    head,
    ...rows.map((row, k) => `${row} ${stars[k]}`.trimEnd()),
    ...(stars.some(Boolean) ? [legend] : []),
  ];
}

function statisticLines(fit: Regression, intercept: boolean): string[] {
  const rSquared = `R²${intercept ? '' : ', uncentred'}: ${show(fit.rSquared)}`;
  if (Number.isNaN(fit.residualStandardDeviation)) return [rSquared];
  const lines = [
    `Residual standard error: ${show(fit.residualStandardDeviation)} on ${fit.degreesOfFreedom} degrees of freedom`,
    `${rSquared}, adjusted R²: ${show(fit.adjustedRSquared)}`,
  ];
  if (Number.isNaN(fit.fStatistic)) return lines;
  const freedom = `${fit.fDegreesOfFreedom.join(' and ')} degrees of freedom`;
  return [...lines, `F statistic: ${show(fit.fStatistic)} on ${freedom}, p value: ${showP(fit.fPValue)}`];
}

export function displayOf(fit: Regression, target: string, intercept: boolean, streamed: boolean): Display {
  const { rows, names, droppedRows, degreesOfFreedom, residualStandardDeviation, rSquared } = fit;
  const { adjustedRSquared, fStatistic, fDegreesOfFreedom, fPValue } = fit;
  return {
    brief: true,
    lines: [
      `Fit of ${showName(target)}, on ${rows} rows:`,
      ...coefficientLines(fit),
      '',
      ...statisticLines(fit, intercept),
    ],
    // JSON writes NaN as null.
    json: {
      rows,
      cols: names.length,
      target,
      names,
      coefficients: [...fit.coefficients],
      standardErrors: [...fit.standardErrors],
      tValues: [...fit.tValues],
      pValues: [...fit.pValues],
      droppedRows,
      streamed,
      residualStandardDeviation,
      rSquared,
      adjustedRSquared,
      degreesOfFreedom,
      fStatistic,
      fDegreesOfFreedom,
      fPValue,
    },
  };
}
