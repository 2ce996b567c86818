import { Command } from 'commander';
import { jsonFlag } from '../flags.js';

export function reproduceCommand(): Command {
  return new Command('reproduce')
    .description("recompute the tables of Bouwmeester's thesis, beside the printed values")
    .argument('[table...]', 'names from --list (default: all)')
    .option('--list', 'name the tables, and compute nothing')
    .addOption(jsonFlag())
    .action(async (names: string[], flags: { list?: boolean; json?: boolean }) => {
      // Loaded here so that the other commands do not wait for it.
      const { list, reproduce } = await import('../reproduce/reproduce.js');
      if (flags.list) list(names, flags.json);
      else process.exitCode = await reproduce(names, flags.json);
    });
}
