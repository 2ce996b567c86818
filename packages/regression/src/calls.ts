// A fit takes several calls of linalg, and reports as one.
import type { QrOptions, Report } from '@tilewise/linalg';
import type { RegressionOptions } from './model.js';

export class Calls {
  /** For the call that finds the fit. Its plan, trace and warnings are reported. */
  readonly main: QrOptions;
  /** For the others, whose time and work are added. */
  readonly aside: QrOptions;
  private last: Report | undefined = undefined;
  private seconds = 0;
  private flops = 0;

  constructor(private readonly options: RegressionOptions) {
    const count = ({ seconds, flops }: Report): void => {
      this.seconds += seconds;
      this.flops += flops;
    };
    const own = ['refine', 'check', 'locate', 'onDrop'];
    this.main = {
      ...Object.fromEntries(Object.entries(options).filter(([name]) => !own.includes(name))),
      onReport: (report) => count((this.last = report)),
    };
    const { threads, tile, backend, signal } = options;
    this.aside = { threads, tile, backend, signal, onReport: count };
  }

  /** Hands over the report, and gives all its warnings. */
  finish(more: string[]): string[] {
    const { last, seconds, flops } = this;
    const warnings = [...last!.warnings, ...more];
    if (this.options.onReport) this.options.onReport({ ...last!, seconds, flops, warnings });
    else for (const warning of warnings) console.warn(`tilewise: ${warning}`);
    return warnings;
  }
}
