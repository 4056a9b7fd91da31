/** A variable and its coefficient. */
export type Term = readonly [number, number];

/** It runs from 0 to `most`, and adds `gain` per unit to the objective, which is maximised. */
export interface Variable {
  readonly name: string;
  readonly most: number;
  readonly gain: number;
  readonly whole: boolean;
}

export interface Row {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly sense: "<=" | "=" | ">=";
  readonly rightSide: number;
}

/** A mixed-integer program, for HiGHS or for a model file. */
export class LinearModel {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];

  addVariable(name: string, { most = Infinity, gain = 0, whole = false }: Partial<Variable>): number {
    return this.variables.push({ name, most, gain, whole }) - 1;
  }

  addRow(name: string, terms: readonly Term[], sense: Row["sense"], rightSide: number): void {
    this.rows.push({ name, terms: terms.filter(([, coefficient]) => coefficient !== 0), sense, rightSide });
  }
}
