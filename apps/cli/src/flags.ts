import { Command, InvalidArgumentError, Option } from 'commander';

export interface ComputingFlags {
  threads?: number;
  tile?: number;
  backend?: 'native' | 'wasm';
  triangle?: 'lower' | 'upper';
  output?: string;
  check?: boolean;
  trace?: string;
  explain?: boolean;
  json?: boolean;
}

export function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number of 1 or more.');
  return Number(text);
}

/** Bytes, with an optional K, M, G or T for a power of 1024. */
export function byteCount(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give a number of bytes, such as 500000, 64M or 2G.');
  return Math.floor(Number(match[1]) * 1024 ** ' KMGT'.indexOf(match[2]?.toUpperCase() ?? ' '));
}

export function outputFlag(result: string): Option {
  return new Option('-o, --output <file>', `write ${result} to a file, or with - to standard output`);
}

export function triangleFlag(): Option {
  const description = 'read only this triangle of A, and take the other to mirror it';
  return new Option('--triangle <half>', description).choices(['lower', 'upper']);
}

export function jsonFlag(): Option {
  return new Option('--json', 'print one JSON object and nothing else on standard output');
}

/** A command with its own options, followed by those that every computing command takes. */
export function computingCommand(name: string, own: Option[]): Command {
  const command = new Command(name);
  for (const option of own) command.addOption(option);
  return command
    .option(
      '--threads <count>',
      'threads to use (default: chosen from the size and the cores)',
      positiveInteger,
    )
    .option('--tile <size>', 'rows and columns in a tile (default: chosen from the size)', positiveInteger)
    .addOption(new Option('--backend <name>', 'the kernels to use').choices(['native', 'wasm']))
    .option('--check', "print LAPACK's test ratio; under 30 is right")
    .option('--trace <file>', 'write the schedule in Chrome trace format, for Perfetto')
    .option('--explain', 'say how the work was planned')
    .addOption(jsonFlag());
}
