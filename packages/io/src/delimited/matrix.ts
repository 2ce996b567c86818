import type { ByteSource } from '../bytes/source.js';
import { quote } from '../faults.js';
import { allocatePlanes, type FileMatrix } from '../matrix.js';
import { Body } from './body.js';
import { isNumber } from './cell.js';
import { readLayout } from './layout.js';
import { ADVICE, type TextOptions } from './options.js';
import { type Triangle, withFullRows } from './triangle.js';

/** Reads delimited text in which every cell is a number, but for a header and row labels. */
export async function readDelimitedMatrix(
  source: ByteSource,
  options: TextOptions & { triangle?: Triangle },
): Promise<FileMatrix> {
  const { triangle } = options;
  const [text, settled] =
    triangle === undefined ? [source, options] : await withFullRows(source, triangle, options);
  const layout = await readLayout(text, settled);
  const { file, header, width, margin, worded } = layout;
  const labels = Math.max(layout.labels, margin + Number(worded));
  if (header)
    file.notice(
      'header',
      `line ${header.line} was left out as a header, starting ${quote(header.cells[labels] ?? '')}.`,
    );
  for (let j = margin; j < labels; j++)
    file.notice(`label ${j}`, `column ${j + 1} was left out as row labels.`);

  const unread = (i: number, j: number): boolean => triangle === (j > i ? 'lower' : 'upper') && i !== j;
  let blanks = false;
  const body: Body = new Body(layout, labels, (kind, { line, cells }, j) => {
    if (kind === 'complex') return;
    if (kind === 'missing' && unread(body.rows, j - labels)) return void (blanks = true);
    const cell = quote(cells[j]);
    if (kind === 'missing') {
      const found = cells[j] === '' ? 'the cell is empty' : `the cell is ${cell}`;
      const needs = triangle ? `The ${triangle} triangle` : 'A matrix';
      throw file.error(line, j + 1, `a value is missing: ${found}. ${needs} needs a number in every cell.`);
    }
    let advice = '';
    if (isNumber(cells[j]))
      advice = ` The decimal mark is "${layout.decimal ?? '.'}"; to change it, set ${ADVICE.decimal}.`;
    else if (/\d[\s,;|:]+[-+]?\d/.test(cells[j])) advice = ` If it is several, set ${ADVICE.delimiter}.`;
    else if (body.rows === 0 && !cells.some((other) => isNumber(other)))
      advice = ` If the data starts further down, set ${ADVICE.skip}.`;
    throw file.error(line, j + 1, `${cell} is not a number.${advice}`);
  });
  await body.read();

  const [rows, cols] = [body.rows, width - labels];
  const planes = allocatePlanes(file.name, rows, cols, body.imag !== undefined);
  body.real.drain(rows, (values, first) => planes.data.set(values, first * cols));
  body.imag?.drain(rows, (values, first) => planes.imag?.set(values, first * cols));
  for (let k = 0; blanks && k < rows * cols; k++) {
    if (Number.isNaN(planes.data[k]) && unread(Math.floor(k / cols), k % cols)) planes.data[k] = 0;
  }
  const { notices } = file;
  return { rows, cols, ...planes, order: 'row', ...(notices.length > 0 && { notices }) };
}
