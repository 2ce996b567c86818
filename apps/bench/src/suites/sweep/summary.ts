/** The tables of a sweep. */
import { familyOf } from '../../calls/index.js';
import { geometricMean } from '../../measure.js';
import type { Lap } from '../../race.js';
import type { Column, Section } from '../../section.js';
import { bandOf, BANDS, type Band } from './bands.js';
import { entriesOf, shapeOf, type SweepCase } from './cases.js';

const WORST = 10;

export interface Duel {
  ours: Lap;
  /** The fastest, if any peer can do the case. */
  peer?: Lap;
}

export interface Outcome extends SweepCase, Duel {
  /** The options that the flags set, in words. */
  setting: string;
  /** Beside the npm libraries, where the case's own peer is OpenBLAS. */
  npm?: Duel;
}

const ratioOf = ({ ours, peer }: Duel): number => peer!.median / ours.median;
const bandOfCase = (which: SweepCase): Band => bandOf(entriesOf(which));

function caseRow(outcome: Outcome): Section['rows'][number] {
  const { name, field, setting, ours, peer } = outcome;
  const isLarge = bandOfCase(outcome).beside === 'native';
  const npm = isLarge ? outcome.npm : outcome;
  return {
    call: name,
    family: familyOf(name),
    shape: shapeOf(outcome),
    field,
    setting,
    entries: entriesOf(outcome),
    us: ours.median * 1e6,
    spread: ours.spread * 100,
    peer: peer?.name ?? 'no peer',
    peerUs: peer ? peer.median * 1e6 : null,
    peerSpread: peer ? peer.spread * 100 : null,
    ratio: peer ? ratioOf(outcome) : null,
    target: bandOfCase(outcome).least,
    overOpenblas: isLarge && peer ? ratioOf(outcome) : null,
    npm: npm?.peer?.name ?? null,
    overNpm: npm?.peer ? ratioOf(npm) : null,
  };
}

function bandRow(band: Band, outcomes: Outcome[], judged: boolean): Section['rows'][number] {
  const within = outcomes.filter((outcome) => bandOfCase(outcome) === band);
  const ratios = within.filter(({ peer }) => peer).map(ratioOf);
  const [mean, least] = ratios.length > 0 ? [geometricMean(ratios), Math.min(...ratios)] : [null, null];
  return {
    band: band.name,
    peer: band.beside === 'native' ? 'OpenBLAS, BLIS' : 'JavaScript',
    cases: ratios.length,
    alone: within.length - ratios.length,
    mean,
    meanTarget: band.mean ?? null,
    least,
    leastTarget: band.least,
    under: ratios.filter((ratio) => ratio < band.least).length,
    met:
      mean === null || !judged
        ? 'not judged'
        : mean >= (band.mean ?? 0) && least! >= band.least
          ? 'yes'
          : 'no',
  };
}

export function bandSection(outcomes: Outcome[], source: string, judged: (band: Band) => boolean): Section {
  return {
    title: 'Sweep',
    method:
      `${source}, by the entries of the largest matrix. Figures are our speed over that of the fastest peer’s best routine. ` +
      'Each side allocates and returns its result. A case that no peer can do is not counted. ' +
      'A band is not judged where a peer is missing or runs below its best.',
    columns: [
      { key: 'band', title: 'entries' },
      { key: 'peer', title: 'peers' },
      { key: 'cases', title: 'cases' },
      { key: 'alone', title: 'no peer' },
      { key: 'mean', title: 'geometric mean', decimals: 2 },
      { key: 'meanTarget', title: 'target', decimals: 1 },
      { key: 'least', title: 'minimum', decimals: 3 },
      { key: 'leastTarget', title: 'target', decimals: 1 },
      { key: 'under', title: 'cases under' },
      { key: 'met', title: 'met' },
    ],
    rows: BANDS.map((band) => bandRow(band, outcomes, judged(band))),
  };
}

function caseColumns(outcomes: Outcome[]): Column[] {
  return [
    { key: 'call', title: 'call' },
    { key: 'shape', title: 'shape' },
    { key: 'field', title: 'field' },
    ...(outcomes.some(({ setting }) => setting) ? [{ key: 'setting', title: 'options' }] : []),
    { key: 'entries', title: 'entries' },
    { key: 'us', title: 'µs' },
    { key: 'spread', title: 'spread %', decimals: 0 },
    { key: 'peer', title: 'fastest peer' },
    { key: 'peerUs', title: 'peer µs' },
    { key: 'peerSpread', title: 'spread %', decimals: 0 },
    { key: 'ratio', title: 'ratio', decimals: 3 },
    { key: 'target', title: 'target', decimals: 1 },
  ];
}

export function worstSection(outcomes: Outcome[]): Section {
  const shareOfTarget = (outcome: Outcome): number => ratioOf(outcome) / bandOfCase(outcome).least;
  const sorted = outcomes.filter(({ peer }) => peer).sort((x, y) => shareOfTarget(x) - shareOfTarget(y));
  return {
    title: 'Sweep: the worst cases',
    method:
      'Those with the lowest ratio for their band’s target. In a shape MxNxK, A is M x N and B has K columns.',
    columns: caseColumns(outcomes),
    rows: sorted.slice(0, WORST).map(caseRow),
  };
}

export function everyCaseSection(outcomes: Outcome[]): Section {
  const names = outcomes.map(({ name }) => name);
  const sorted = outcomes.toSorted(
    (x, y) => names.indexOf(x.name) - names.indexOf(y.name) || entriesOf(x) - entriesOf(y),
  );
  return {
    id: 'sweep',
    title: 'Sweep: every case',
    method:
      'Medians of batches that alternate with the peers’. The peer is OpenBLAS from 4096 entries on, or BLIS where its product is faster. ' +
      'There the npm libraries have a race of their own, on the cases that they can finish in about a second.',
    columns: [
      ...caseColumns(outcomes),
      { key: 'npm', title: 'fastest npm library' },
      { key: 'overNpm', title: 'ratio to it', decimals: 3 },
    ],
    rows: sorted.map(caseRow),
    charts: [{ kind: 'heat', x: 'entries', y: 'ratio', series: 'call' }],
    detail: true,
  };
}
