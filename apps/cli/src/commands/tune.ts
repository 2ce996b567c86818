import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { info, tune, type Profile } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { Command } from 'commander';
import { backendFlag, jsonFlag, type ComputingFlags } from '../flags.js';
import { formatColumns, printable } from '../format.js';
import { interruption } from '../interrupt.js';
import { checkReportFiles, writeReport } from '../report-files.js';

/** Where the profile goes. It is known to be writable before any time is spent on measuring. */
async function destination(): Promise<string> {
  const { path, problem } = info().profile;
  if (path === undefined) {
    throw new TilewiseError('OPTION', 'There is nowhere to save a profile. Set TILEWISE_PROFILE to a file.');
  }
  await mkdir(dirname(path), { recursive: true }).catch((error: Error) => {
    throw new TilewiseError('OPTION', `${path}: cannot be written: ${error.message}.`);
  });
  await checkReportFiles([path], []);
  if (problem) console.error(`${path} will be replaced: ${printable(problem)}.`);
  return path;
}

function describe({ speeds }: Profile): string[] {
  return Object.entries(speeds).flatMap(([instructionSet, { kernels, bytesPerSecond }]) => [
    ...formatColumns(
      [
        [instructionSet, 'Gflop/s a thread', 'half speed at tile'],
        ...Object.entries(kernels).map(([name, { gflops, half }]) => [name, gflops.toFixed(1), String(half)]),
      ],
      1,
    ),
    `Tiles are added at ${(bytesPerSecond / 1e9).toFixed(1)} GB/s a thread.`,
    '',
  ]);
}

export function tuneCommand(): Command {
  return new Command('tune')
    .description('measure the kernels on this machine, and save a profile for plans to use')
    .addOption(backendFlag())
    .addOption(jsonFlag())
    .action(async ({ backend, json }: Pick<ComputingFlags, 'backend' | 'json'>) => {
      const path = await destination();
      if (process.stderr.isTTY) console.error('Measuring. Keep the machine otherwise idle.');
      const profile = await tune({ backend, signal: interruption });
      await writeReport(path, `${JSON.stringify(profile, null, 2)}\n`);
      console.log(
        json ? JSON.stringify({ path, profile }) : [...describe(profile), `Saved in ${path}`].join('\n'),
      );
    });
}
