import type { Instance } from "../model/instance.js";
import { replay } from "../model/replay.js";
import { Formulation, survey } from "../solvers/baselines/milp/formulation.js";
import type { LinearModel, Term } from "../solvers/baselines/milp/linear-model.js";
import { MOST_VARIABLES_IN_A_FILE } from "../solvers/baselines/milp/model-size.js";
import { stayingHome } from "../solvers/problem/staying-home.js";

const TERMS_PER_LINE = 3;
const LONGEST_NAME = 60;

/** The `milp` solver's integer program, in the CPLEX LP or the free MPS format. */
export function modelFile(instance: Instance, format: "lp" | "mps"): string {
  const surveyed = survey(instance, false, MOST_VARIABLES_IN_A_FILE);
  const home = replay(instance, stayingHome(instance));
  const { model } = new Formulation(surveyed, { homeProfit: home.valid ? home.profit : null });
  const legend = [
    format === "lp"
      ? "The objective is the profit."
      : "The objective is minus the profit, since not every reader can maximise.",
    ...instance.ports.map(({ name }, index) => `p${index} is ${asciiQuoted(name)}`),
    ...instance.goods.map(({ name }, index) => `g${index} is ${asciiQuoted(name)}`),
  ];
  const comments = legend.map((line) => `${format === "lp" ? "\\" : "*"} ${line}`);
  return [...comments, ...(format === "lp" ? lpLines(model) : mpsLines(model))].join("\n");
}

/** Short and plain, so that no name can end its comment or overrun a reader's line. */
function asciiQuoted(name: string): string {
  const escaped = JSON.stringify(name).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return escaped.length > LONGEST_NAME ? `${escaped.slice(0, LONGEST_NAME)}...` : escaped;
}

function lpLines({ variables, rows }: LinearModel): string[] {
  const sum = (terms: readonly Term[]): string =>
    (terms.length > 0 ? terms : [[0, 0] as const])
      .map(([variable, factor], index) => {
        const gap = index > 0 && index % TERMS_PER_LINE === 0 ? "\n   " : " ";
        return `${gap}${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${variables[variable].name}`;
      })
      .join("");
  const objective = variables.flatMap(({ gain }, variable): Term[] => (gain === 0 ? [] : [[variable, gain]]));
  return [
    "Maximize",
    ` profit:${sum(objective)}`,
    "Subject To",
    ...rows.map(({ name, terms, sense, rightSide }) => ` ${name}:${sum(terms)} ${sense} ${rightSide}`),
    "Bounds",
    ...variables.map(({ name, most }) => ` 0 <= ${name} <= ${most}`),
    "Generals",
    ...variables.filter(({ whole }) => whole).map(({ name }) => ` ${name}`),
    "End",
  ];
}

function mpsLines({ variables, rows }: LinearModel): string[] {
  const entries = variables.map(({ name, gain }) => [` ${name} loss ${-gain}`]);
  for (const row of rows) {
    for (const [variable, factor] of row.terms)
      entries[variable].push(` ${variables[variable].name} ${row.name} ${factor}`);
  }
  const columns = (whole: boolean): string[] =>
    entries.filter((_, variable) => variables[variable].whole === whole).flat();
  return [
    "NAME voyage FREE",
    "ROWS",
    " N loss",
    ...rows.map(({ name, sense }) => ` ${{ "<=": "L", "=": "E", ">=": "G" }[sense]} ${name}`),
    "COLUMNS",
    " MARKER 'MARKER' 'INTORG'",
    ...columns(true),
    " MARKER 'MARKER' 'INTEND'",
    ...columns(false),
    "RHS",
    ...rows.filter(({ rightSide }) => rightSide !== 0).map(({ name, rightSide }) => ` RHS ${name} ${rightSide}`),
    "BOUNDS",
    ...variables.map(({ name, most }) => ` ${most === 0 ? "FX" : "UP"} BOUND ${name} ${most}`),
    "ENDATA",
  ];
}
