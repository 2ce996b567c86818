// Publishes each public package whose version the registry lacks. Usage: node publish.js [--rehearsal]
import { parseArgs } from 'node:util';
import { output, root, run } from './commands.js';
import { objections } from './release-checks.js';

const { rehearsal } = parseArgs({ options: { rehearsal: { type: 'boolean' } } }).values;
const registries = ['registry', '@tilewise:registry']
  .map((key) => output('npm', ['config', 'get', key]))
  .filter((url) => url !== 'undefined');

const problems = objections(root, { rehearsal, registries });
if (problems.length > 0) {
  console.error(['Nothing was published:', ...problems].join('\n  '));
  process.exit(1);
}

run('pnpm', ['publish', '--recursive', '--access', 'public', '--registry', registries[0]]);
if (!rehearsal) run('changeset', ['tag']);
