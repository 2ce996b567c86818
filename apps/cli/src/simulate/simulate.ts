/** The course of `simulate`: check the request, make the graph, schedule it, write, print. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Weights } from '@tilewise/dag';
import { measureKernels } from '@tilewise/linalg';
import { graphFromJson } from '@tilewise/simulator';
import { TilewiseError } from '@tilewise/tiles';
import { printable } from '../format.js';
import { dieOnInterrupt } from '../interrupt.js';
import { readJson } from '../json-file.js';
import { checkReportFiles, writeReport } from '../report-files.js';
import { ALGORITHMS, checkedTiles, forbidOthersFlags } from './algorithms.js';
import { analyse } from './analysis.js';
import { describeBeside } from './beside.js';
import { describeCluster } from './cluster.js';
import type { Unit } from './facts.js';
import type { Model } from './model.js';
import { findOptimum } from './optimum.js';
import { asJson, asText } from './print.js';
import { checkFlags, forbid, refuse, type FlagName, type SimulateFlags } from './request.js';

const UNITS = {
  flops: {
    name: 'flops, in units of nb³/3 for tiles of nb x nb',
    meaning:
      'One unit of time is what a processor of speed 1 needs for nb³/3 arithmetic operations (flops), where a tile has nb x nb entries.',
  },
  unit: {
    name: '1 for each task',
    meaning: 'One unit of time is what a processor of speed 1 needs for any one task.',
  },
  file: { name: "the file's own", meaning: "Time is in the unit of the file's weights." },
};

async function chooseWeights({ weights = 'flops', tile, backend }: SimulateFlags): Promise<[Weights, Unit]> {
  if (weights !== 'measured') return [weights, UNITS[weights]];
  const measured = await measureKernels({ tile, backend });
  const name = `seconds, measured here on tiles of ${measured.tile}`;
  return [
    measured.seconds,
    {
      name,
      meaning: `Times are in seconds (s), from timing each kernel on tiles of ${measured.tile} x ${measured.tile} entries.`,
    },
  ];
}

/** Puts the file's name before what is wrong with its content. */
async function about<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof TilewiseError)) throw error;
    throw new TilewiseError(error.code, `${path}: ${printable(error.message)}`);
  }
}

async function report(what: string, model: Model, unit: Unit, flags: SimulateFlags): Promise<void> {
  const { tiles, processors, grid, beside, dot, lp, html } = flags;
  if (beside !== undefined) return console.log(await describeBeside(model, beside, flags));
  if (grid) return console.log(describeCluster(model, grid, flags));
  // These come first: they need no schedule, and a graph too large for them is refused before a long search.
  if (dot !== undefined) await writeReport(dot, await (await import('./drawings.js')).drawGraph(dot, model));
  if (lp !== undefined && tiles) {
    const { integerProgram } = await import('@tilewise/simulator/optimum');
    await writeReport(lp, integerProgram({ ...tiles, processors }));
  }
  const analysis = analyse(model, flags);
  const optimum = flags.optimal ? await findOptimum(what, model, flags) : undefined;
  const simulation = { ...analysis, model, flags, unit, optimum };
  if (html !== undefined) await writeReport(html, await (await import('./drawings.js')).drawPage(simulation));
  console.log((flags.json ? asJson : asText)(simulation));
}

async function drawTrace(path: string, trace: object, flags: SimulateFlags): Promise<void> {
  const others = (Object.keys(flags) as FlagName[]).filter((name) => name !== 'html');
  forbid(flags, others, `does not apply to ${path}, which is the trace of a real run`);
  const html = flags.html ?? refuse(`${path} is the trace of a real run. Draw it with --html FILE.`);
  const { tracePage } = await import('@tilewise/simulator/pictures');
  const draw = (): Promise<string> =>
    tracePage(trace as Parameters<typeof tracePage>[0], { title: basename(path) });
  await writeReport(html, await about(path, draw));
  console.log(`The page is written to ${html}`);
}

async function simulateFile(path: string, flags: SimulateFlags): Promise<void> {
  forbid(flags, ['tiles', 'grid'], 'does not apply to a file');
  const content = await readJson(path);
  if (content instanceof Object && 'traceEvents' in content) return drawTrace(path, content, flags);
  const { graph, labels, weights: own } = await about(path, () => graphFromJson(content));
  const [weights, unit] = flags.weights ? await chooseWeights(flags) : [own, UNITS.file];
  return report(path, { title: basename(path), graph, weights, labels }, unit, flags);
}

export async function simulate(what: string, given: SimulateFlags): Promise<void> {
  dieOnInterrupt();
  const algorithm = ALGORITHMS.get(what);
  if (!algorithm && !/\.json$/i.test(what) && !existsSync(what)) {
    refuse(`cannot simulate '${what}'. Give ${[...ALGORITHMS.keys()].join(', ')} or a .json file.`);
  }
  forbidOthersFlags(what, given);
  checkFlags(what, given);
  const flags = given.speeds ? { ...given, processors: given.speeds.length } : given;
  const inputs = [what, flags.tree ?? what, flags.beside ?? what].filter((path) => existsSync(path));
  await checkReportFiles([flags.html, flags.dot, flags.lp], inputs);
  if (!algorithm) return simulateFile(what, flags);
  const tiles = checkedTiles(what, algorithm, flags);
  const [weights, unit] = await chooseWeights(flags);
  if (flags.grid && what === 'strassen')
    refuse('Across nodes the product is classical, so --grid does not go with strassen.');
  return report(what, await algorithm.model(tiles, flags, weights), unit, flags);
}
