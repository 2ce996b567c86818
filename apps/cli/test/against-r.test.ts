import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { testData } from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { workspace } from './run.js';

const { json } = workspace();
const hasR = spawnSync('Rscript', ['--version']).status === 0;

/** Columns go by position, which R calls V1, V2, ... here. */
function inR(file, formula, weights) {
  const separator = readFileSync(file, 'utf8').split('\n')[0].includes(';') ? ';' : ',';
  const script = `
    d <- read.csv(commandArgs(TRUE)[1], sep = "${separator}", na.strings = c("", "NA"))
    names(d) <- paste0("V", seq_along(d))
    s <- summary(lm(${formula}, d, weights = ${weights ? `V${weights}` : 'NULL'}))
    f <- s$fstatistic
    tail <- pf(f[1], f[2], f[3], lower.tail = FALSE)
    cat(sprintf("%.17g", c(s$coefficients, s$sigma, s$r.squared, s$adj.r.squared, f, tail)))`;
  const env = { ...process.env, LC_ALL: 'C' };
  return execFileSync('Rscript', ['-e', script.trim().replace(/\n/g, ';'), file], { encoding: 'utf8', env })
    .split(' ')
    .map(Number);
}

describe.skipIf(!testData || !hasR)("R's lm", () => {
  it.each([
    ['Advertising.csv', 'V5 ~ V2 + V3 + V4', '--target 5'],
    // One weight is 0.
    ['Advertising.csv', 'V5 ~ V2 + I(V2^2) + V4 + I(V4^2)', '--target 5 --degree 2', 3],
    ['Advertising.csv', 'V5 ~ 0 + V2 + I(V2^2)', '--target 5 --columns 2 --degree 2 --no-intercept', 3],
    ['mpg.csv', 'V1 ~ V2 + V3 + V4 + V5 + V6 + V7', '--target 1'],
    ['mpg.csv', 'V1 ~ factor(V2) + V3 + V4 + V6 + V7 + V8', '--target 1 --categorical 2,origin', 5],
    [
      'penguins_raw.csv',
      'V13 ~ V10 + V11 + V12 + V3 + V5 + V14',
      '--target 13 --columns 10,11,12 --categorical 3,5,14',
    ],
    [
      'penguins_raw.csv',
      'V13 ~ 0 + V12 + V3 + V14',
      '--target 13 --columns 12 --categorical 3,14 --no-intercept',
      10,
    ],
    ['winequality-red.csv', 'V12 ~ .', '--target 12'],
    // 132 weights are 0.
    [
      'winequality-red.csv',
      'V11 ~ V1 + V8 + V9 + factor(V12)',
      '--target 11 --columns 1,8,9 --categorical 12',
      3,
    ],
  ])('agrees to eight digits on %s, %s', async (name, formula, flags, weights = undefined) => {
    const file = join(testData, 'tables', name);
    const weighing = weights ? ['--weights', String(weights)] : [];
    const fit = await json('lstsq', file, '--drop-missing', ...flags.split(' '), ...weighing);
    const ours = [
      [fit.coefficients, fit.standardErrors, fit.tValues, fit.pValues],
      [fit.residualStandardDeviation, fit.rSquared, fit.adjustedRSquared],
      [fit.fStatistic, fit.fDegreesOfFreedom, fit.fPValue],
    ].flat(2);
    const theirs = inR(file, formula, weights);
    expect(ours).toHaveLength(theirs.length);
    const errors = theirs.map((value, k) => (ours[k] === value ? 0 : Math.abs(ours[k] / value - 1)));
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  });
});
