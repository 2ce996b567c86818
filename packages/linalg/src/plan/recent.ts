/** The last few values that were made, by key. */
export class Recent<T> {
  private readonly values = new Map<string, T>();

  constructor(private readonly most: number) {}

  /** `keep` says whether a new value is small enough to hold on to. */
  get(key: string, make: () => T, keep: (value: T) => boolean = () => true): T {
    const known = this.values.get(key);
    if (known !== undefined) return known;
    const value = make();
    if (keep(value)) this.values.set(key, value);
    if (this.values.size > this.most) this.values.delete(this.values.keys().next().value as string);
    return value;
  }
}
