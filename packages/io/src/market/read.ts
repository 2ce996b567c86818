import type { ByteSource } from '../bytes/source.js';
import { allocatePlanes, type FileMatrix } from '../matrix.js';
import { asciiCompatible } from '../text/encoding.js';
import { Lines } from '../text/lines.js';
import { checkPadding, fieldStart, findData, scanFields } from './fields.js';
import { type Header, readHeader } from './header.js';

const MAX_LINE_BYTES = 2 ** 20;

/** Reads Matrix Market text into a column-major matrix, the order in which the format lists it. */
export async function readMarket(source: ByteSource): Promise<FileMatrix> {
  const lines = new Lines(await asciiCompatible(source), MAX_LINE_BYTES);
  const header = await readHeader(lines);
  const { rows, cols, entries } = header;
  const planes = allocatePlanes(source.name, rows, cols, header.field === 'complex');
  const body = new Body(lines, header, planes.data, planes.imag);
  while (await lines.load()) {
    body.readBlock();
    checkPadding(lines, body.count);
  }
  if (body.count < entries) {
    throw lines.error(`the size line promises ${entries} entries, and the file ends after ${body.count}.`);
  }
  return { rows, cols, ...planes, order: 'column' };
}

/** Not `+=`, which would turn a lone -0 into 0. */
function add(plane: Float64Array, index: number, value: number): void {
  plane[index] = plane[index] === 0 ? value : plane[index] + value;
}

/** Places the entries that follow the size line. */
class Body {
  count = 0;
  private readonly names: string[];
  private readonly numbers = new Float64Array(4);
  private readonly coordinate: boolean;
  private readonly mirrored: boolean;
  private readonly skew: boolean;
  private readonly negateImag: boolean;
  /** The position of the current entry, from 0. */
  private row: number;
  private col = 0;
  /** One bit for each position that a coordinate file with a symmetry has listed. */
  private readonly listed?: Uint8Array;

  constructor(
    private readonly lines: Lines,
    private readonly header: Header,
    private readonly data: Float64Array,
    private readonly imag?: Float64Array,
  ) {
    const { layout, field, symmetry } = header;
    this.coordinate = layout === 'coordinate';
    this.mirrored = symmetry !== 'general';
    this.skew = symmetry === 'skew-symmetric';
    this.negateImag = this.skew || symmetry === 'hermitian';
    this.row = this.skew ? 1 : 0;
    const values = field === 'pattern' ? [] : imag ? ['real part', 'imaginary part'] : ['value'];
    this.names = this.coordinate ? ['row', 'column', ...values] : values;
    // The value of every entry of a pattern, which no line overwrites.
    this.numbers[2] = 1;
    if (this.coordinate && this.mirrored) this.listed = new Uint8Array(Math.ceil(data.length / 8));
  }

  readBlock(): void {
    const { lines, header } = this;
    for (let at = findData(lines); at >= 0; at = findData(lines)) {
      if (this.count === header.entries) {
        const hint =
          this.mirrored && !this.coordinate ? ` A ${header.symmetry} array lists one triangle only.` : '';
        throw lines.error(
          `the size line promises ${header.entries} entries, and the file has more.${hint}`,
          at,
        );
      }
      const end = scanFields(lines, at, this.numbers, this.names);
      if (this.coordinate) this.placeListed();
      else this.placeNext();
      this.count++;
      lines.advance(end);
    }
  }

  private placeNext(): void {
    const { data, imag, numbers, row, col } = this;
    const { rows } = this.header;
    data[col * rows + row] = numbers[0];
    if (imag) imag[col * rows + row] = numbers[1];
    if (this.mirrored && row !== col) this.mirror();
    if (++this.row === rows) {
      this.col++;
      this.row = this.mirrored ? this.col + (this.skew ? 1 : 0) : 0;
    }
  }

  private placeListed(): void {
    const { data, imag, numbers, listed } = this;
    const { rows, cols, symmetry } = this.header;
    const row = (this.row = this.index(0, rows));
    const col = (this.col = this.index(1, cols));
    const here = col * rows + row;
    add(data, here, numbers[2]);
    if (imag) add(imag, here, numbers[3]);
    if (!listed || row === col) return;
    // A file that lists both triangles may mean each value once or the sum of the two. Nothing says which.
    const opposite = row * rows + col;
    if (listed[Math.floor(opposite / 8)] & (1 << (opposite & 7))) {
      const reason =
        `entries (${row + 1}, ${col + 1}) and (${col + 1}, ${row + 1}) are both listed, but a ${symmetry} file ` +
        'gives one of each pair. If it lists the whole matrix, change the banner to "general".';
      throw this.lines.error(reason, fieldStart(this.lines, 0));
    }
    listed[Math.floor(here / 8)] |= 1 << (here & 7);
    this.mirror();
  }

  private index(field: number, limit: number): number {
    const index = this.numbers[field];
    if (index >= 1 && index <= limit && Number.isInteger(index)) return (index - 1) | 0;
    const hint = index === 0 ? ' Matrix Market counts from 1.' : '';
    const reason = `the ${this.names[field]} must be a whole number from 1 to ${limit}, and is ${index}.${hint}`;
    throw this.lines.error(reason, fieldStart(this.lines, field));
  }

  /** Copies the current entry across the diagonal. Subtracting from 0 keeps a zero positive. */
  private mirror(): void {
    const { data, imag, row, col } = this;
    const from = col * this.header.rows + row;
    const to = row * this.header.rows + col;
    data[to] = this.skew ? 0 - data[from] : data[from];
    if (imag) imag[to] = this.negateImag ? 0 - imag[from] : imag[from];
  }
}
