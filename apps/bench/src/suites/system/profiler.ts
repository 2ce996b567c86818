import { Session } from 'node:inspector/promises';

export const SAMPLE_MICROSECONDS = 50;

/** The seconds that this thread spends under functions of these names during `action`, by V8's sampling profiler. */
export async function secondsUnder(names: string[], action: () => Promise<void>): Promise<number> {
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: SAMPLE_MICROSECONDS });
    await session.post('Profiler.start');
    await action();
    const { nodes, samples = [], timeDeltas = [] } = (await session.post('Profiler.stop')).profile;
    const children = new Map(nodes.map((node) => [node.id, node.children ?? []]));
    const under = new Set(
      nodes.filter((node) => names.includes(node.callFrame.functionName)).map(({ id }) => id),
    );
    for (const id of under) children.get(id)?.forEach((child) => under.add(child));
    return samples.reduce((sum, id, k) => sum + (under.has(id) ? timeDeltas[k] : 0), 0) / 1e6;
  } finally {
    session.disconnect();
  }
}
