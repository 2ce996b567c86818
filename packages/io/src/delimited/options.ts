import { TilewiseError } from '@tilewise/tiles';
import { quote } from '../faults.js';

/** What settles an ambiguous text file. Each is worked out from the content if left out. */
export interface TextOptions {
  /** One ASCII character, `'tab'` or `'space'`. A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimal?: '.' | ',';
  /** Whether the first row holds the names of the columns. */
  header?: boolean;
  /** Any label that `TextDecoder` knows, such as `'windows-1251'`. */
  encoding?: string;
  /** How many lines to pass over at the start. */
  skip?: number;
}

const SPELT = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

/** How messages name the options, for programs and the command line alike. */
export const ADVICE = {
  delimiter: 'the delimiter option (--delimiter)',
  decimal: 'the decimal option (--decimal)',
  header: 'the header option (--header or --no-header)',
  encoding: 'the encoding option (--encoding)',
  skip: 'the skip option (--skip)',
};

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The options with the delimiter as one character, or `OPTION`. */
export function checkTextOptions(options: TextOptions): TextOptions {
  const { decimal, header, encoding, skip } = options;
  const delimiter = SPELT.get(options.delimiter ?? '') ?? options.delimiter;
  const demand = (name: keyof TextOptions, valid: boolean, wanted: string): void => {
    if (options[name] === undefined || valid) return;
    const given = quote(String(options[name]));
    throw new TilewiseError('OPTION', `The ${name} option must be ${wanted}, and is ${given}.`);
  };
  const usable = typeof delimiter === 'string' && /^[\t !$%&'*,/:;<=>?@\\^_`|~]$/.test(delimiter);
  demand('delimiter', usable, '"tab", "space" or one mark that is no part of a number, such as ";"');
  demand('decimal', decimal === '.' || decimal === ',', '"." or ","');
  demand('header', typeof header === 'boolean', 'true or false');
  demand('encoding', isEncoding(encoding ?? 'utf-8'), 'an encoding such as "utf-8" or "windows-1252"');
  demand('skip', Number.isSafeInteger(skip) && Number(skip) >= 0, 'a whole number from 0');
  return { delimiter, decimal, header, encoding, skip };
}
