import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

/** Uses the installed command line, including the parts that it loads late. */
export async function checkCommand(project) {
  // With --no, npx fails where it would otherwise fetch a package of this name.
  const tilewise = async (...args) =>
    JSON.parse(await run(project, 'npx', '--no', '--', 'tilewise', ...args, '--json'));

  writeFileSync(join(project, 'a.csv'), '4,2\n2,10\n');
  const { backend, logDeterminant } = await tilewise('cholesky', 'a.csv', '--threads', '2', '--tile', '1');
  assert.equal(backend, 'native');
  assert(Math.abs(logDeterminant - Math.log(36)) < 1e-14, `log det is ${logDeterminant}, not log 36`);

  // t(t+1)(t+2)/6 tasks.
  const { tasks } = await tilewise(
    ...'simulate cholesky --tiles 3 --processors 2 --optimal --html a.html'.split(' '),
  );
  assert.equal(tasks, 10);

  const { counts } = await tilewise('reproduce', 'cholesky-weights');
  assert.equal(counts.same, 4);
}
