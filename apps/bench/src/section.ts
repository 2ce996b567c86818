export type Cell = number | string | null;

export interface Column {
  key: string;
  /** The heading, with its unit. */
  title: string;
  /** Decimals to print. Three significant digits unless given. */
  decimals?: number;
}

export interface Chart {
  /** A heat map has a row for each `series`, and colours the ratios `y` by the size `x`. */
  kind: 'line' | 'bar' | 'heat';
  /** Column keys. Each value of `series` gets its own colour, and each of `facet` its own panel. */
  x: string;
  y: string;
  series?: string;
  facet?: string;
  logX?: boolean;
  logY?: boolean;
  /** A level to draw across the chart, such as the peer's speed. */
  rule?: number;
}

/** One table of results. The terminal, the JSON file and the HTML report all show the same sections. */
export interface Section {
  /** Names a table that has a picture, or a further table of that picture, as in `kernels/ts-tt`. */
  id?: string;
  title: string;
  /** How it was measured, in a sentence or two. */
  method: string;
  columns: Column[];
  /** A row may hold more than its columns show, such as every sample. */
  rows: Record<string, Cell | number[]>[];
  charts?: Chart[];
  /** Too long for the terminal, unless `--every-case` asks for it. */
  detail?: boolean;
}
