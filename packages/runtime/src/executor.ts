// Turns a task number into a kernel call. Every thread has its own.
import { Access, partOf, taskLabel, tileOf, type Args, type Handle } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError, type View } from '@tilewise/tiles';
import { pivotError, taskError } from './failure.js';
import { missingTile, type Workload } from './workload.js';

/** A task that asks for one part of a tile gets a band that hides the other. */
export function partView(tile: View, handle: Handle): View {
  const part = partOf(handle);
  return part === 'whole' ? tile : part === 'upper' ? tile.upper() : tile.lower(-1);
}

export function createExecutor(
  work: Workload,
  own?: Readonly<Record<string, unknown>>,
): (task: number) => void {
  const { graph } = work;
  const { operations, operation, operandStart, operands, access, sources } = graph;
  const builtIn = loadKernels(work.backend);
  /** For each operation, its arguments where the task's last operand is written without being read. */
  const overwriting: Args[] = [];

  for (const { kernel } of operations) {
    if (work.external?.includes(kernel)) continue;
    if (typeof own?.[kernel] !== 'function' && kernel !== 'barrier' && !builtIn.has(kernel)) {
      throw new TilewiseError(
        'OPTION',
        `The graph calls "${kernel}", which is neither built in nor among the kernels given.`,
      );
    }
  }

  function whole(tile: number): View {
    const view = work.view(tile);
    if (!view) throw missingTile(graph, tile);
    return view;
  }

  function execute(task: number): void {
    const { kernel, args } = operations[operation[task]];
    const end = operandStart[task + 1];
    const given: View[] = [];
    for (let k = operandStart[task]; k < end; k++) {
      const tile = whole(tileOf(operands[k]));
      given.push(partView(tile, operands[k]));
      if (sources && sources[k] >= 0) builtIn.run('copy', [whole(sources[k]), tile]);
    }
    const custom = own?.[kernel];
    if (typeof custom === 'function') {
      const result: unknown = custom(given, args);
      if (result instanceof Promise)
        throw new Error('a kernel must finish before it returns, and cannot be async');
    } else if (kernel !== 'barrier') {
      const overwrites = access[end - 1] === Access.write;
      const pivot = builtIn.run(
        kernel,
        given,
        overwrites ? (overwriting[operation[task]] ??= { ...args, overwrite: true }) : args,
      );
      if (pivot > 0) throw pivotError(kernel, work.firstRow(tileOf(operands[end - 1])) + pivot);
    }
  }

  return (task) => {
    try {
      execute(task);
    } catch (cause) {
      throw taskError(taskLabel(graph, task), cause);
    }
  };
}
