import type { Results } from '../results.js';
import { facts } from './facts.js';
import { markdownTable } from './tables.js';

export function markdownReport(runs: Results[]): string {
  const blocks = runs.flatMap((run) => [
    ...run.warnings.map((warning) => `> Warning: ${warning}`),
    facts(run)
      .map(([name, value]) => `- ${name}: ${name === 'command' ? `\`${value}\`` : value}`)
      .join('\n'),
    ...run.sections.map(markdownTable),
  ]);
  return blocks.join('\n\n');
}
