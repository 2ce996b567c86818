import { checkWritable, writeMatrix, type TextOptions } from '@tilewise/io';
import { Command } from 'commander';
import { protectArchives, readInputs } from '../files.js';
import { withTextFlags } from '../flags.js';
import { interruption } from '../interrupt.js';

export function convertCommand(): Command {
  return withTextFlags(new Command('convert'))
    .description('write a matrix in another format')
    .argument('<IN>', 'a matrix file, or - for standard input')
    .argument('<OUT>', 'a file whose name gives the format, or - for Matrix Market on standard output')
    .action(async (from: string, to: string, flags: TextOptions) => {
      protectArchives([from], [to]);
      await checkWritable(to);
      const [{ matrix }] = await readInputs([from], flags);
      await writeMatrix(to, matrix, { signal: interruption });
    });
}
