/** A case is judged by the entries of its largest matrix. */
export interface Band {
  name: string;
  fewestEntries: number;
  /** OpenBLAS meets our promised calls, and the JavaScript libraries our `...Sync` ones. */
  beside: 'native' | 'small';
  /** Targets for our speed over the peer's. */
  mean?: number;
  least: number;
}

export const BANDS: Band[] = [
  { name: '4096 and more', fewestEntries: 4096, beside: 'native', mean: 1, least: 0.7 },
  { name: '256 to 4095', fewestEntries: 256, beside: 'small', least: 1 },
  { name: 'under 256', fewestEntries: 0, beside: 'small', least: 0.5 },
];

export const bandOf = (entries: number): Band => BANDS.find(({ fewestEntries }) => entries >= fewestEntries)!;
