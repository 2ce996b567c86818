// What a call tells its caller beside the result: warnings, progress and the report.
import type { Kernels } from '@tilewise/kernels';
import type { Progress, RunResult, Trace } from '@tilewise/runtime';
import { clock } from '../host.js';
import type { Options, Report } from '../options.js';
import { NO_PLAN, type Plan } from '../plan/plan.js';

export class Reporter {
  private plan = NO_PLAN;
  private flops = 0;
  private tasks = 0;
  private threads = 1;
  private readonly started: number;
  private warnings: string[] | undefined = undefined;
  private notes: string[] | undefined = undefined;
  private events: Trace['traceEvents'] | undefined = undefined;
  private traffic: Report['traffic'] = undefined;

  constructor(private readonly options: Options) {
    this.started = options.onReport ? clock.now() : 0;
  }

  /** Makes `plan` the one that is reported. */
  follow<P extends Plan>(plan: P): P {
    this.flops = plan.flops;
    return (this.plan = plan);
  }

  /** Counts work beside the plan's own. */
  count(flops: number): void {
    this.flops += flops;
  }

  explain(note: string): void {
    (this.notes ??= []).push(note);
  }

  warn(message: string): void {
    if (this.warnings?.includes(message)) return;
    (this.warnings ??= []).push(message);
    if (this.options.onWarning) this.options.onWarning(message);
    else if (!this.options.onReport) console.warn(`tilewise: ${message}`);
  }

  /** Records tasks that ran as they were listed. */
  ranInOrder(tasks: number): void {
    this.tasks += tasks;
    this.options.onProgress?.({ done: this.tasks, total: this.tasks });
  }

  /** Call it as a graph starts. It gives the listener for that graph's progress, and the way to record its end. */
  startGraph(
    tasks: number,
    rank: number,
  ): { onProgress?: (progress: Progress) => void; end(result: RunResult): void } {
    const { onProgress, trace } = this.options;
    const before = this.tasks;
    const start = trace ? Math.round(1000 * (clock.now() - this.started)) : 0;
    return {
      onProgress:
        onProgress && (({ done, total }) => onProgress({ done: before + done, total: before + total })),
      end: (result) => {
        this.tasks += tasks;
        this.threads = Math.max(this.threads, result.threads);
        if (result.traffic) {
          const { messages = 0, bytes = 0 } = this.traffic ?? {};
          this.traffic = {
            messages: messages + result.traffic.messages,
            bytes: bytes + result.traffic.bytes,
          };
        }
        for (const event of result.trace?.traceEvents ?? [])
          (this.events ??= []).push({ ...event, ts: event.ts + start, pid: rank });
        if (result.fallback)
          this.warn(`threads could not start, so the calling thread did the work: ${result.fallback}`);
      },
    };
  }

  /** Tells the caller how a call that succeeded went. */
  conclude({ backend, instructionSet }: Kernels): void {
    const { onReport, trace } = this.options;
    if (!onReport) return;
    const { method, tile, tileRows, tree, strassen, explanation } = this.plan;
    const report: Report = {
      method,
      backend,
      instructionSet,
      threads: this.threads,
      tile,
      tileRows,
      tasks: this.tasks,
      flops: this.flops,
      seconds: (clock.now() - this.started) / 1000,
      warnings: this.warnings ?? [],
      explanation: this.notes ? this.notes.concat(explanation) : explanation.slice(),
    };
    if (tree) report.tree = tree;
    if (strassen) report.strassen = { ...strassen };
    if (this.traffic) report.traffic = this.traffic;
    if (trace) report.trace = { traceEvents: this.events ?? [] };
    onReport(report);
  }
}
