import { afterEach, expect, it, vi } from 'vitest';
import { listTables, reproduce } from '../src/index.js';
import published from '../src/published.json';

const TIES = {
  'qr-5x5': [
    { row: 'P = 3', column: 'flat', computed: 178 },
    { row: 'P = 5', column: 'flat', computed: 118 },
  ],
};

afterEach(() => vi.restoreAllMocks());

it('lists every printed table', () => {
  expect(listTables().map(({ name }) => name)).toEqual(Object.keys(published.tables));
});

it.each(listTables())('leaves no cell of $name unexplained', async (heading) => {
  const { cells, ...rest } = await reproduce(heading.name);
  const { rows, corrections = [] } = published.tables[heading.name];
  const marked = (wanted) => cells.filter(({ status }) => status === wanted);
  expect(rest).toEqual(heading);
  expect(marked('unexplained')).toEqual([]);
  expect(marked('tie')).toMatchObject(TIES[heading.name] ?? []);
  expect(marked('known')).toHaveLength(corrections.length);
  expect(cells).toHaveLength(Object.values(rows).flat().length);
});

it('marks a printed value that differs for no known reason', async () => {
  vi.spyOn(published.tables['qr-20x6'].rows, '20 x 6', 'get').mockReturnValue([136, 132]);
  expect((await reproduce('qr-20x6')).cells).toMatchObject([
    { status: 'same' },
    { printed: 132, computed: 134, status: 'unexplained', why: 'no known reason' },
  ]);
});

it('reports progress, and stops when a timer aborts it', async () => {
  const shares = [];
  await reproduce('qr-34x4', { onProgress: ({ done, total }) => shares.push(done / total) });
  expect(shares).toEqual([0, 0.5, 1]);

  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && setTimeout(() => controller.abort(new Error('enough')));
  await expect(reproduce('qr-grasap-share', { signal: controller.signal, onProgress })).rejects.toThrow(
    'enough',
  );
});

it.each([
  ['qr-p41', {}, 'no table "qr-p41"'],
  [['qr-p40'], {}, 'one name'],
  ['qr-20x6', null, 'must be an object'],
  ['qr-20x6', { singal: 1 }, 'no option "singal"'],
  ['qr-20x6', { signal: true }, 'must be an AbortSignal'],
  ['qr-20x6', { onProgress: 1 }, 'must be a function'],
])('refuses %j with %j', async (name, options, message) => {
  await expect(reproduce(name, options)).rejects.toMatchObject({
    code: 'OPTION',
    message: expect.stringContaining(message),
  });
});
