/** A variable and its coefficient. */
export type Term = readonly [number, number];

/** It runs from 0 to `most`, which is finite, and adds `gain` per unit to the objective, which is maximised. */
export interface Variable {
  readonly name: string;
  most: number;
  readonly gain: number;
  readonly whole: boolean;
}

export interface Row {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly sense: "<=" | "=" | ">=";
  readonly rightSide: number;
  /** Set where the row states a limit that has a tolerance: by how much it may be broken at least. */
  readonly slack?: number;
}

/** A mixed-integer program, for HiGHS or for a model file. */
export class LinearModel {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];

  addVariable(name: string, most: number, { gain = 0, whole = false } = {}): number {
    return this.variables.push({ name, most, gain, whole }) - 1;
  }

  addRow(name: string, terms: readonly Term[], sense: Row["sense"], rightSide: number, slack?: number): void {
    this.rows.push({ name, terms: terms.filter(([, coefficient]) => coefficient !== 0), sense, rightSide, slack });
  }

  /** Keeps a variable at 0 unless the 0-1 variable `condition` is 1. */
  allowOnlyIf(variable: number, condition: number): void {
    const { name, most } = this.variables[variable];
    this.addRow(`most_${name}`, [...times(1, [variable]), ...times(-most, [condition])], "<=", 0);
  }

  /** The terms that these variables have in the objective. */
  gainOf(variables: Iterable<number> = this.variables.keys()): Term[] {
    return Array.from(variables, (variable) => [variable, this.variables[variable].gain]);
  }
}

export function times(coefficient: number, variables: readonly number[]): Term[] {
  return variables.map((variable) => [variable, coefficient]);
}
