// An argument as an operand, held to the shape that its call needs.
import { checkSize, inputView, isSource, readBlock, TilewiseError, type MatrixSource } from '@tilewise/tiles';
import { Operand } from './operand.js';

function fromSource(name: string, source: MatrixSource): Operand {
  checkSize(name, source.rows, source.cols);
  const operand = Operand.reading(name, source.rows, source.cols, !!source.complex, (region) =>
    readBlock(source, region),
  );
  operand.vector = !!source.vector;
  return operand;
}

/** A matrix, or a vector as one column. */
export function toColumns(name: string, input: unknown): Operand {
  if (isSource(input)) return fromSource(name, input);
  const { view, vector } = inputView(name, input);
  const operand = Operand.of(name, view);
  operand.vector = vector;
  return operand;
}

export function toMatrix(name: string, input: unknown): Operand {
  const operand = toColumns(name, input);
  // A source of one column serves as a matrix too.
  if (!operand.vector || !operand.view) return operand;
  if (operand.rows === 0) return Operand.of(name, operand.view.block(0, 0, 0, 0));
  throw new TilewiseError(
    'SHAPE',
    `${name} is a flat list of ${operand.rows} numbers. Give its rows, or { rows, cols, data }.`,
  );
}

export function toSquare(name: string, input: unknown): Operand {
  const a = toMatrix(name, input);
  if (a.rows !== a.cols)
    throw new TilewiseError('SHAPE', `${name} must be square, but is ${a.rows} x ${a.cols}.`);
  return a;
}

export function checkRightHandSide(b: Operand, rows: number): Operand {
  if (b.rows === rows) return b;
  throw new TilewiseError('SHAPE', `B must have ${rows} rows to go with A, but has ${b.rows}.`);
}

export const toRightHandSide = (input: unknown, rows: number): Operand =>
  checkRightHandSide(toColumns('B', input), rows);
