import { instance } from '@viz-js/viz';
import { describe, expect, it } from 'vitest';
import { graphFromJson } from '../../src/json.js';
import { toDot, toSvg } from '../../src/pictures/dot.js';
import { chain, choleskyGraph, HOSTILE } from './fixtures.test-support.js';

const viz = await instance();

describe('DOT', () => {
  it('gives Graphviz every dependency, with the heavier branch in bold', () => {
    const { graph, weights, labels } = graphFromJson({
      version: 1,
      tasks: [
        { id: 'a', weight: 1 },
        { id: 'b', weight: 2, after: ['a'] },
        { id: 'c', weight: 5, after: ['a'] },
        { id: 'd', weight: 1, after: ['b', 'c'] },
      ],
    });
    const { objects, edges } = viz.renderJSON(toDot(graph, { weights, labels }));
    const read = edges.map((e) => objects[e.tail].label + objects[e.head].label + (e.penwidth ? '!' : ''));
    expect(read.sort()).toEqual(['ab', 'ac!', 'bd', 'cd!']);
  });

  it('makes Graphviz draw hostile labels letter for letter', () => {
    const { objects } = viz.renderJSON(toDot(chain(HOSTILE), { weights: 'unit', labels: HOSTILE }));
    // Graphviz's drawing operations write each backslash twice.
    const drawn = objects.map((node) => node._ldraw_.find(({ op }) => op === 'T').text);
    expect(drawn).toEqual(HOSTILE.map((label) => label.replaceAll('\\', '\\\\')));
  });

  it('refuses labels that do not match the tasks', () => {
    expect(() => toDot(choleskyGraph(2), { labels: ['a'] })).toThrow('1 labels for 4 tasks');
  });
});

describe('SVG', () => {
  it('refuses too many tasks, and few tasks with too many dependencies', async () => {
    await expect(toSvg(choleskyGraph(30))).rejects.toThrow(/4960 tasks.*write DOT/);
    const ids = Array.from({ length: 100 }, (_, k) => `t${k}`);
    const tasks = ids.map((id, k) => ({ id, weight: 1, after: ids.slice(0, k) }));
    const { graph, weights } = graphFromJson({ version: 1, tasks });
    await expect(toSvg(graph, { weights })).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });
});
