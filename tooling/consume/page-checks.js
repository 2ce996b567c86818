// What a page must do, in any browser and from any bundler. `call` calls a function of page/main.js.
import assert from 'node:assert/strict';

const TOLERANCE = 1e-12;

/** The checks of one browser, whose pages must all give the same bits. */
export function pageChecks() {
  let firstBits;

  async function factor(call, options) {
    const { error, bits, backend, ...rest } = await call('factor', options);
    assert(error < TOLERANCE, `the factor is wrong by ${error}`);
    assert.equal(backend, 'wasm');
    assert.equal(bits, (firstBits ??= bits), 'the factor differs from page to page');
    return rest;
  }

  async function everything(call) {
    assert.match((await call('info')).reason, /browser/);
    assert.deepEqual(await call('failures'), ['AbortError', 'NOT_POSITIVE_DEFINITE 700']);
    assert.equal(await call('ownKernels', 'explode'), 'WORKER_FAILED');
    assert.deepEqual(await call('ownKernels', 'double'), [2, 4, 6, 8]);
    for (const [name, error] of Object.entries(await call('errors')))
      assert(error < TOLERANCE, `${name} is wrong by ${error}`);
    assert.deepEqual(await call('simulate'), { makespan: 39, optimum: 256, program: 10, drawn: true });
  }

  async function onWorkers(call, page) {
    // One worker may start too late to help.
    let outcome;
    for (let tries = 0; tries < 10 && outcome?.threads !== 2; tries++)
      outcome = await factor(call, { threads: 2 });
    assert.deepEqual(outcome, { threads: 2, warnings: [] });
    assert(page.workers().length > 0, 'the page has no workers');
    await everything(call);
  }

  async function alone(call, page) {
    assert.equal((await call('info')).cores, 1);
    assert.deepEqual(await factor(call), { threads: 1, warnings: [] });
    assert.match((await factor(call, { threads: 2 })).warnings.join(), /not cross-origin isolated/);
    await everything(call);
    assert.equal(page.workers().length, 0);
  }

  async function refused(call) {
    const { threads, warnings } = await factor(call, { threads: 2 });
    assert.equal(threads, 1);
    assert.match(warnings.join(), /worker-src/);
  }

  return { onWorkers, alone, refused };
}
