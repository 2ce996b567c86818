import { listTables, reproduce as compute } from '@tilewise/thesis';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { reproduce } from '../../src/reproduce/reproduce.js';
import { workspace } from '../run.js';

// This reaches only the calls made in this process. `run` and `json` start the built program.
vi.mock('@tilewise/thesis', async (original) => ({ ...(await original()), reproduce: vi.fn() }));

const { run, json } = workspace();

afterEach(() => vi.restoreAllMocks());

describe('tilewise reproduce', () => {
  it('prints the chosen tables side by side, with reasons and counts', async () => {
    const { stdout } = await run('reproduce cholesky-path inversion-pipelining');
    expect(stdout).toContain('9t - 10 = 9t - 10');
    expect(stdout).toContain('9t - 9 * 9t - 7');
    expect(stdout).toContain('* pipelined, in place: ');
    expect(stdout).toMatch(/\n4 the same, 1 known, 0 by ties, 0 unexplained.\n$/);
  });

  it('prints a table once as JSON, however often it is named', async () => {
    const { stdout, stderr, status } = await run('reproduce qr-20x6 qr-20x6 --json');
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
    const cells = [
      { row: '20 x 6', column: 'greedy', printed: 136, computed: 136, status: 'same' },
      { row: '20 x 6', column: 'grasap', printed: 134, computed: 134, status: 'same' },
    ];
    expect(JSON.parse(stdout)).toEqual({
      version: 1,
      tables: [{ name: 'qr-20x6', chapter: 5, title: expect.any(String), cells }],
      counts: { same: 2, known: 0, tie: 0, unexplained: 0 },
    });
  });

  it('lists the tables, and refuses other names before any work', async () => {
    expect((await json('reproduce', '--list')).tables).toEqual(listTables());
    expect(await run('reproduce qr-p40 qr-p41')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('no table "qr-p41"'),
    });
  });

  it('takes every table if none is named, and fails if a cell is unexplained', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    const cell = { row: 'a', column: 'b', printed: 132, computed: 134, status: 'unexplained', why: 'none' };
    vi.mocked(compute).mockImplementation(async (name) => ({
      name,
      chapter: 5,
      title: '',
      cells: name === 'qr-20x6' ? [cell] : [],
    }));
    expect(await reproduce([])).toBe(1);
    expect(vi.mocked(compute).mock.calls.map(([name]) => name)).toEqual(listTables().map(({ name }) => name));
    expect(log.mock.calls.join('\n')).toMatch(/132 ! 134[^]*1 unexplained/);
  });
});
