import { existsSync, readFileSync } from 'node:fs';

/** A field of Linux's account of this process. */
export function processStatus(field: string): string | undefined {
  const file = '/proc/self/status';
  if (!existsSync(file)) return undefined;
  return new RegExp(`^${field}:\\s*(.*)`, 'm').exec(readFileSync(file, 'utf8'))?.[1];
}

/** On Linux maxRSS starts at the parent's size, and VmHWM does not. */
export const peakBytes = (): number =>
  1024 * parseInt(processStatus('VmHWM') ?? `${process.resourceUsage().maxRSS}`);
