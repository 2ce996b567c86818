/** A grid of ratios: a row for each series, and a column for each power of four along x. */
import { geometricMean } from '../measure.js';
import { escaped, tag } from './element.js';
import { CHARACTER_WIDTH, type Point } from './panels.js';

const [HEADING, ROW_HEIGHT, FOOT] = [24, 34, 46];
const [SLOWER, LEVEL, FASTER] = [
  [226, 96, 72],
  [240, 240, 236],
  [84, 152, 222],
];
/** The colour is full at this ratio, and at its reciprocal. */
const FULL_COLOUR = 4;

const powerOf = ({ x }: Point): number => Math.floor(Math.log2(Number(x)) / 2);
const printed = (ratio: number): string => (ratio < 10 ? ratio.toPrecision(2) : ratio.toFixed(0));

function sizeLabel(power: number): string {
  const size = 4 ** power;
  return size >= 2 ** 20 ? `${size / 2 ** 20}M` : size >= 2 ** 10 ? `${size / 2 ** 10}K` : `${size}`;
}

function colour(ratio: number): string {
  const strength = Math.min(1, Math.abs(Math.log(ratio) / Math.log(FULL_COLOUR)));
  const full = ratio < 1 ? SLOWER : FASTER;
  return `rgb(${LEVEL.map((level, k) => Math.round(level + strength * (full[k] - level))).join()})`;
}

function cell(ratios: number[], x: number, y: number, width: number): string {
  const mean = geometricMean(ratios);
  const text = (ratio: number, down: number, size: number): string =>
    tag(
      'text',
      printed(ratio),
      `x="${x + width / 2}" y="${y + down}" font-size="${size}" text-anchor="middle" fill="#14181f"`,
    );
  const box = tag(
    'rect',
    '',
    `x="${x + 1}" y="${y + 1}" width="${width - 2}" height="${ROW_HEIGHT - 2}" fill="${colour(mean)}"`,
  );
  return (
    box + (ratios.length > 1 ? text(mean, 16, 13) + text(Math.min(...ratios), 28, 10) : text(mean, 22, 13))
  );
}

export function heatMap(
  points: Point[],
  width: number,
  xTitle: string,
): { markup: string[]; height: number } {
  const names = [...new Set(points.map(({ series }) => series))];
  const first = Math.min(...points.map(powerOf));
  const powers = Array.from({ length: Math.max(...points.map(powerOf)) - first + 1 }, (_, k) => first + k);
  const left = 16 + CHARACTER_WIDTH * Math.max(...names.map(({ length }) => length));
  const step = Math.floor((width - left) / powers.length);
  const bottom = HEADING + names.length * ROW_HEIGHT;
  const markup = [
    ...powers.map((power, k) =>
      tag('text', `${sizeLabel(power)}+`, `x="${left + (k + 0.5) * step}" y="16" text-anchor="middle"`),
    ),
    ...names.flatMap((name, row) => {
      const y = HEADING + row * ROW_HEIGHT;
      const cells = powers.flatMap((power, k) => {
        const within = points.filter((point) => point.series === name && powerOf(point) === power);
        return within.length > 0
          ? cell(
              within.map((point) => point.y),
              left + k * step,
              y,
              step,
            )
          : [];
      });
      return [tag('text', escaped(name), `x="${left - 8}" y="${y + 22}" text-anchor="end"`), ...cells];
    }),
    tag(
      'text',
      escaped(`Columns are by ${xTitle}. Red is slower than the peer, and blue faster.`),
      `x="${left}" y="${bottom + 20}"`,
    ),
    tag(
      'text',
      'A cell of several cases shows their geometric mean, and below it the worst.',
      `x="${left}" y="${bottom + 38}"`,
    ),
  ];
  return { markup, height: bottom + FOOT };
}
