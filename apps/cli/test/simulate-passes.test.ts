import { describe, expect, it } from 'vitest';
import { workspace } from './run.js';

const { run, json } = workspace({});
const words = (flags) => `simulate inverse --tiles 8 --variant 2 ${flags}`.split(' ');

describe.concurrent('simulate inverse', () => {
  it("orders the loops as well as the thesis's UDU, which takes 5t - 2 out of place", async () => {
    const result = await json(...words('--loops auto --weights unit --placement out-of-place'));
    expect(result.criticalPath).toBe(38);
  });

  it('counts the additions of a tree as work', async () => {
    const [chain, tree] = await Promise.all(
      ['chain', 'tree'].map((sums) => json(...words(`--sums ${sums}`))),
    );
    expect(tree.criticalPath).toBeLessThan(chain.criticalPath);
    expect(tree.work).toBeGreaterThan(chain.work);
    expect(tree.spareTiles).toBeGreaterThan(0);
  });

  it('orders across nodes, but refuses trees there', async () => {
    expect((await run(words('--loops auto --grid 2x2'))).status).toBe(0);
    const { status, stderr } = await run(words('--sums tree --grid 2x2'));
    expect([status, stderr]).toEqual([2, expect.stringContaining('does not go with --grid')]);
  });
});
