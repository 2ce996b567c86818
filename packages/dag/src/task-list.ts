import { type Graph, Mark } from './graph.js';
import { IntList } from './int-list.js';

type Columns = Pick<Graph, 'tasks' | 'operation' | 'operandStart' | 'operands' | 'access' | 'marks'>;

/** Tasks in program order. Give a task's operands, then close it with its operation. */
export class TaskList {
  private readonly operation = new IntList();
  private readonly operandStart = new IntList();
  private readonly operands = new IntList();
  private readonly access = new IntList();
  private readonly marks = new IntList();
  private isMarked = false;

  constructor() {
    this.operandStart.push(0);
  }

  get length(): number {
    return this.operation.length;
  }

  operand(handle: number, access: number): void {
    this.operands.push(handle);
    this.access.push(access);
  }

  /** Returns the task's index. */
  close(operation: number, mark: number = Mark.none): number {
    this.marks.push(mark);
    if (mark !== Mark.none) this.isMarked = true;
    this.operation.push(operation);
    this.operandStart.push(this.operands.length);
    return this.operation.length - 1;
  }

  /** Forgets the operands of a task that was not closed. */
  abandon(): void {
    this.operands.length = this.access.length = this.operandStart.data[this.operation.length];
  }

  /** Copies of exactly the right size: a clone of a view would carry its whole buffer. */
  columns(): Columns {
    return {
      tasks: this.operation.length,
      operation: this.operation.view().slice(),
      operandStart: this.operandStart.view().slice(),
      operands: this.operands.view().slice(),
      access: new Uint8Array(this.access.view()),
      ...(this.isMarked && { marks: new Uint8Array(this.marks.view()) }),
    };
  }
}
