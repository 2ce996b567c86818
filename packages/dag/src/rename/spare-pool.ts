import { type Graph, originalTile, shapeOf, WHOLE } from '../graph.js';
import type { Timeline } from './timeline.js';

// The spares vacated first are mostly those that come free first, so a short search finds a good one.
const SEARCHED = 32;

/** Hands out spare tiles, and takes back those whose values no later task needs. */
export class SparePool {
  /** For each spare made, the tile whose shape it has. */
  readonly made: number[] = [];
  private readonly vacated = new Map<number, Set<number>>();

  constructor(
    private readonly graph: Graph,
    private readonly timeline: Timeline,
    private readonly maxTiles: number,
  ) {}

  /**
   * A new place for `tile`, which lies in `place` and could be changed there at time `wait`: one in use before
   * if it is free by `deadline`, else a new spare, else whichever is free first, which may be `place` itself.
   */
  take(tile: number, place: number, wait: number, deadline: number): number {
    const { timeline } = this;
    const homeFree = place === tile ? Infinity : timeline.free(tile, WHOLE);
    // Going home saves the copy back.
    if (homeFree <= deadline) return tile;

    let [best, free] = homeFree < wait ? [tile, homeFree] : [place, wait];
    const candidates = this.sameShape(tile);
    let searched = 0;
    for (const spare of candidates) {
      if (timeline.free(spare, WHOLE) < free) [best, free] = [spare, timeline.free(spare, WHOLE)];
      if (++searched === SEARCHED) break;
    }
    if (free > deadline && this.made.length < this.maxTiles) {
      this.made.push(originalTile(this.graph, tile));
      return timeline.addTile();
    }
    candidates.delete(best);
    return best;
  }

  /** Takes back the spare that `tile` has left. */
  vacate(tile: number, spare: number): void {
    this.sameShape(tile).add(spare);
  }

  private sameShape(tile: number): Set<number> {
    const shape = shapeOf(this.graph, tile);
    let spares = this.vacated.get(shape);
    if (!spares) this.vacated.set(shape, (spares = new Set()));
    return spares;
  }
}
