/** `tilewise lstsq TABLE`: reads the table, whole or in batches, and prints its fit. */
import { readTable, readTableBatches, type FileMatrix, type Table } from '@tilewise/io';
import {
  incrementalRegression,
  regress,
  type Regression,
  type RegressionOptions,
} from '@tilewise/regression';
import { inputName, readOptions, showNotices } from '../files.js';
import type { ComputingFlags } from '../flags.js';
import { asVector, runJob } from '../job.js';
import type { ModelFlags } from './columns.js';
import { Feed } from './feed.js';
import { displayOf, factsOf } from './print.js';

type Flags = ComputingFlags & ModelFlags;
type Batch = Table & { last: boolean };

const STREAMED =
  'the table is long, so it is fitted in batches, which rules out refinement, --check and --trace. ' +
  'Give --refine, --check or --trace to hold it whole in memory instead.';

/** These work on all the rows at once. So does a tree from a file, which is for one shape. */
const needsWhole = ({ refine, check, trace, mpi, tree }: Flags): boolean =>
  Boolean(refine || check || mpi) || trace !== undefined || /\.json$/i.test(tree ?? '');

async function* batchesOf(path: string, flags: Flags): AsyncGenerator<Batch> {
  const options = { ...readOptions(flags), text: flags.categorical?.split(',') };
  if (needsWhole(flags)) yield { ...(await readTable(path, options)), last: true };
  else yield* readTableBatches(path, options);
}

/** What the ranks of --mpi compare, to be sure that they read the same table. */
function comparable(cells: Float64Array | (string | undefined)[]): FileMatrix {
  return asVector(
    Array.isArray(cells) ? Float64Array.from(new TextEncoder().encode(cells.join('\n'))) : cells,
  );
}

export async function fitTable(path: string, flags: Flags): Promise<void> {
  const name = inputName(path);
  const batches = batchesOf(path, flags);
  const notices: string[] = [];
  let batch: Batch;
  let feed: Feed;

  const tell = (more: readonly string[]): void => {
    showNotices(more);
    notices.push(...more);
  };
  const advance = async (): Promise<void> => {
    batch = (await batches.next()).value;
    // The reader's come first, since they may explain an error in the fit.
    tell(batch.notices);
  };
  const stream = async (options: RegressionOptions): Promise<Regression> => {
    tell([`${name}: ${STREAMED}`]);
    const regression = incrementalRegression(feed.model, options);
    for (; ; await advance()) {
      await regression.add(feed.take(batch)).catch(feed.rethrow);
      if (batch.last) return regression.fit().catch(feed.rethrow);
    }
  };

  await runJob(flags, {
    label: 'fitting',
    namesFiles: true,
    table: path,
    async inputs() {
      await advance();
      feed = new Feed(name, batch, flags);
      tell(feed.notices);
      // The job plans by the shape of its first input, and lists its notices at the end.
      const cols = feed.model.predictors!.length * (flags.degree ?? 1) + Number(flags.intercept);
      const outline = { rows: batch.rows, cols, data: new Float64Array(0), notices };
      const columns = flags.mpi ? Object.values(feed.dataOf(batch)).map(comparable) : [];
      return [outline, ...columns].map((matrix) => ({ name, matrix }));
    },
    outputs: { x: flags.output },
    async compute(_, observed) {
      const options = { ...observed, ...feed.hooks, refine: flags.refine, check: flags.check };
      const streamed = !batch.last;
      const fit = await (streamed
        ? stream(options)
        : regress(feed.take(batch), feed.model, options).catch(feed.rethrow));
      tell(feed.droppedNotices(fit.droppedRows));
      return {
        results: { x: asVector(fit.coefficients) },
        display: displayOf(fit, feed.model.target, flags.intercept, streamed),
        facts: factsOf(fit),
        check: async () => fit.testRatio!,
      };
    },
  }).finally(() => batches.return(undefined));
}
