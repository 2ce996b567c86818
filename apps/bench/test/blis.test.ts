import { expect, it } from 'vitest';
import { CALLS } from '../src/calls/index.js';
import { peersBeside } from '../src/peers/index.js';

// BLIS goes first, since koffi's settings must not depend on which library it loads first.
const [blis] = await peersBeside('native', ['blis']);

it.skipIf(!blis).each([false, true])(
  'has right answers from BLIS for products alone (complex: %s)',
  async (complex) => {
    const offered = new Set();
    for (const [name, call] of Object.entries(CALLS)) {
      const size = call.shapes.fit({ rows: 9, cols: 7, width: 5 }) ?? call.shapes.fit({ rows: 9, cols: 9 });
      if (!size) continue;
      const problem = call.input(size, complex);
      for (const routine of blis.routines(call, problem, 1)) {
        expect(routine.name).toMatch(/^BLIS /);
        expect(call.check(problem, routine.read(await routine.call()))).toBeLessThan(30);
        offered.add(name);
      }
    }
    expect([...offered]).toContain('multiply');
    expect([...offered].filter((name) => !name.startsWith('multiply'))).toEqual([]);
  },
);
