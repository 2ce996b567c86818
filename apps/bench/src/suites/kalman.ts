/** One step of a Kalman filter: many tiny calls, as a user would write them with each library. */
import { add, choleskySync, multiplySync } from '@tilewise/linalg';
import type { Matrix as MlMatrix } from 'ml-matrix';
import type { Flags } from '../flags.js';
import { RATIO_LIMIT } from '../measure.js';
import { fromRows, toRows } from '../peers/layouts.js';
import { positiveDefinite, randomMatrix, type Matrix, type Output } from '../problem.js';
import { raceInBatches } from '../race.js';
import type { Routine } from '../routine.js';
import type { Section } from '../section.js';

const SIZES = [
  { states: 6, measurements: 3 },
  { states: 12, measurements: 6 },
];
const PACE = { rounds: 7, batchSeconds: 0.008, threaded: false };
const WARM_UP_SECONDS = 0.2;

/** The state x with covariance P moves by F with noise Q. Then z measures H·x with noise R. */
type Model<M> = Record<'x' | 'P' | 'F' | 'Q' | 'z' | 'H' | 'R', M>;

function model(n: number, m: number): Model<Matrix> {
  const [P, R] = [n, m].map((rows) => positiveDefinite({ rows, cols: rows }));
  const [x, z] = [randomMatrix(n, 1, false, 5), randomMatrix(m, 1, false, 6)];
  return { x, P, F: randomMatrix(n, n, false, 7), Q: P, z, H: randomMatrix(m, n, false, 8), R };
}

function ourStep({ x, P, F, Q, z, H, R }: Model<Matrix>): Matrix[] {
  const predicted = multiplySync(F, x);
  const spread = add(multiplySync(multiplySync(F, P), F, { adjointB: true }), Q);
  const HP = multiplySync(H, spread);
  const S = add(multiplySync(HP, H, { adjointB: true }), R);
  const gainT = choleskySync(S, { triangle: 'lower' }).solveSync(HP);
  const innovation = add(z, multiplySync(H, predicted), { beta: -1 });
  return [
    add(predicted, multiplySync(gainT, innovation, { adjointA: true })),
    add(spread, multiplySync(gainT, HP, { adjointA: true }), { beta: -1 }),
  ] as Matrix[];
}

/** By LU, since ml-matrix's Cholesky refuses a matrix that rounding has left unsymmetric. */
function mlStep(ml: typeof import('ml-matrix'), { x, P, F, Q, z, H, R }: Model<MlMatrix>): MlMatrix[] {
  const predicted = F.mmul(x);
  const spread = F.mmul(P).mmul(F.transpose()).add(Q);
  const HP = H.mmul(spread);
  const gain = ml.solve(HP.mmul(H.transpose()).add(R), HP).transpose();
  const innovation = ml.Matrix.sub(z, H.mmul(predicted));
  return [predicted.add(gain.mmul(innovation)), spread.sub(gain.mmul(HP))];
}

const joined = (parts: Output[]): Output => ({
  data: Float64Array.from(parts.flatMap(({ data }) => [...data])),
});

export async function kalman(flags: Flags): Promise<Section> {
  const ml = await import('ml-matrix');
  const rows: Section['rows'] = [];
  for (const { states, measurements } of SIZES) {
    const ours = model(states, measurements);
    const theirs = Object.fromEntries(
      Object.entries(ours).map(([name, a]) => [name, new ml.Matrix(toRows(a, (at) => a.data[at]))]),
    ) as Model<MlMatrix>;
    const own: Routine<Matrix[]> = { name: 'Tilewise', call: () => ourStep(ours), read: joined };
    const peer: Routine<MlMatrix[]> = {
      name: 'ml-matrix',
      call: () => mlStep(ml, theirs),
      read: (parts) => joined(parts.map((part) => fromRows(part.to2DArray()))),
    };
    const expected = peer.read(mlStep(ml, theirs)).data;
    const rounding = states * Number.EPSILON * Math.hypot(...expected);
    const [[mine, other]] = await raceInBatches(
      [{ routines: [own, peer], limit: RATIO_LIMIT, warmUpSeconds: WARM_UP_SECONDS }],
      ({ data }) => Math.hypot(...expected.map((value, k) => value - data[k])) / rounding,
      { ...PACE, rounds: flags.repetitions ?? PACE.rounds },
    );
    const ratio = other.median / mine.median;
    rows.push({ states, measurements, us: mine.median * 1e6, peerUs: other.median * 1e6, ratio });
  }
  return {
    title: 'One step of a Kalman filter',
    method:
      'A prediction and a correction, with the …Sync calls and with ml-matrix. Both must give the same state and ' +
      'covariance. The ratio is our speed over ml-matrix’s, and should be above 1.',
    columns: [
      { key: 'states', title: 'states' },
      { key: 'measurements', title: 'measurements' },
      { key: 'us', title: 'Tilewise µs', decimals: 1 },
      { key: 'peerUs', title: 'ml-matrix µs', decimals: 1 },
      { key: 'ratio', title: 'ratio', decimals: 2 },
    ],
    rows,
  };
}
