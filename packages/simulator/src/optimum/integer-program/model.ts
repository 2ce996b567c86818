/** A coefficient and the name of a variable. */
export type Term = readonly [coefficient: number, variable: string];

interface Variable {
  readonly lower: number;
  readonly upper: number;
  /** Its value in a solution that is already known. */
  readonly known: number;
}

// Some readers of LP files refuse long lines.
const TERMS_PER_LINE = 8;

/** Bounded integer variables and linear constraints, which it writes in the CPLEX LP format. */
export class Model {
  readonly variables = new Map<string, Variable>();
  private readonly constraints: string[] = [];

  variable(name: string): Variable {
    return this.variables.get(name)!;
  }

  integer(name: string, lower: number, upper: number, known: number): void {
    this.variables.set(name, { lower, upper, known });
  }

  binary(name: string, known: boolean): void {
    this.integer(name, 0, 1, Number(known));
  }

  /** Requires Σ terms to stand in `relation` to `value`. No variable may appear twice. */
  require(rule: string, terms: readonly Term[], relation: '<=' | '=' | '>=', value: number): void {
    const words = terms.map(([coefficient, variable], index) => {
      const size = Math.abs(coefficient);
      const space = index > 0 && index % TERMS_PER_LINE === 0 ? '\n  ' : ' ';
      return `${space}${coefficient < 0 ? '-' : '+'} ${size === 1 ? '' : `${size} `}${variable}`;
    });
    this.constraints.push(` ${rule}_${this.constraints.length}:${words.join('')} ${relation} ${value}`);
  }

  text(comments: readonly string[], objective: string): string {
    const variables = [...this.variables];
    return [
      ...comments.map((line) => `\\ ${line}`),
      'Minimize',
      ` makespan: ${objective}`,
      'Subject To',
      this.constraints.join('\n'),
      'Bounds',
      variables.map(([name, { lower, upper }]) => ` ${lower} <= ${name} <= ${upper}`).join('\n'),
      'General',
      variables.map(([name]) => ` ${name}`).join('\n'),
      'End\n',
    ].join('\n');
  }
}
