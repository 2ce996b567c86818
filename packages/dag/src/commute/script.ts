import { Access, type Graph, type Operation, WHOLE, withTile } from '../graph.js';
import { inferEdges } from '../hazards.js';
import { IntList } from '../int-list.js';
import { checkTaskCount } from '../limits.js';
import { TaskList } from '../task-list.js';
import { NONE } from './runs.js';

/** The tasks that a script adds. A line names one by the complement of its place here. */
const ADDED = [
  { kernel: 'copy', access: Access.write },
  { kernel: 'clearPartial', access: Access.write },
  { kernel: 'addPartial', access: Access.update },
];
const [COPY, CLEAR, ADD] = ADDED.map((_, place) => ~place);

/** A new order for a graph's tasks, with others between them. It is cheap to write, so a pass can try several. */
export class Script {
  /** For each new spare, the tile whose shape it has. */
  readonly spares: number[] = [];
  additions = 0;
  /** Three numbers a line: the task, the tile that it reads, and the tile that it changes. */
  private readonly lines = new IntList();

  /** A task of the graph. An update of a run goes into the tile `sum`. */
  task(task: number, sum = NONE): void {
    this.line(task, NONE, sum);
  }

  copy(from: number, to: number): void {
    this.line(COPY, from, to);
  }

  clear(spare: number): void {
    this.line(CLEAR, NONE, spare);
  }

  add(part: number, sum: number): void {
    this.additions++;
    this.line(ADD, part, sum);
  }

  toGraph(graph: Graph): Graph {
    const { operandStart, operands, access } = graph;
    const lines = this.lines.view();
    checkTaskCount(lines.length / 3);
    const operations = [...graph.operations];
    const added: number[] = [];
    const list = new TaskList();
    const sources = new IntList();
    function operand(handle: number, how: number, source = NONE): void {
      list.operand(handle, how);
      sources.push(source);
    }

    for (let at = 0; at < lines.length; at += 3) {
      const [task, from, to] = [lines[at], lines[at + 1], lines[at + 2]];
      if (task < 0) {
        if (from !== NONE) operand(withTile(WHOLE, from), Access.read);
        operand(withTile(WHOLE, to), ADDED[~task].access);
        list.close((added[~task] ??= intern(operations, ADDED[~task].kernel)));
        continue;
      }
      const end = operandStart[task + 1] - (to === NONE ? 0 : 1);
      for (let k = operandStart[task]; k < end; k++) operand(operands[k], access[k], graph.sources?.[k]);
      if (to !== NONE) operand(withTile(operands[end], to), Access.update);
      list.close(graph.operation[task], graph.marks?.[task]);
    }
    return inferEdges({
      ...list.columns(),
      operations,
      grids: graph.grids,
      spares: Int32Array.from([...graph.spares, ...this.spares]),
      ...(graph.sources && { sources: sources.view().slice() }),
    });
  }

  private line(task: number, from: number, to: number): void {
    this.lines.push(task);
    this.lines.push(from);
    this.lines.push(to);
  }
}

function intern(operations: Operation[], kernel: string): number {
  const known = operations.findIndex((each) => each.kernel === kernel && Object.keys(each.args).length === 0);
  return known >= 0 ? known : operations.push({ kernel, args: {} }) - 1;
}
