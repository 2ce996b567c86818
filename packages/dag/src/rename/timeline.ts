import { Access, LOWER, UPPER } from '../graph.js';

/** When each part of each tile was last changed, and until when it is read after that. */
export class Timeline {
  private readonly changed: number[];
  private readonly read: number[];

  constructor(tiles: number) {
    this.changed = new Array<number>(2 * tiles).fill(0);
    this.read = new Array<number>(2 * tiles).fill(0);
  }

  /** Adds an unused tile and returns its id. */
  addTile(): number {
    this.changed.push(0, 0);
    return this.read.push(0, 0) / 2 - 1;
  }

  /** When the values in these parts are there. */
  available(tile: number, parts: number): number {
    return latest(this.changed, tile, parts);
  }

  /** When the last reader of the values in these parts is done; 0 if they have none. */
  released(tile: number, parts: number): number {
    return latest(this.read, tile, parts);
  }

  /** When these parts may be overwritten. */
  free(tile: number, parts: number): number {
    return Math.max(this.available(tile, parts), this.released(tile, parts));
  }

  record(tile: number, parts: number, access: number, end: number): void {
    if (parts & UPPER) this.recordPart(2 * tile, access, end);
    if (parts & LOWER) this.recordPart(2 * tile + 1, access, end);
  }

  private recordPart(part: number, access: number, end: number): void {
    if (access === Access.read) {
      this.read[part] = Math.max(this.read[part], end);
    } else {
      this.changed[part] = end;
      this.read[part] = 0;
    }
  }
}

function latest(times: number[], tile: number, parts: number): number {
  return Math.max(parts & UPPER ? times[2 * tile] : 0, parts & LOWER ? times[2 * tile + 1] : 0);
}
