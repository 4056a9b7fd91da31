import type { LinearModel, Row, Variable } from "./linear-model.js";

/** The objective's largest coefficient becomes about this. HiGHS's tolerances are absolute, and it warns past a million. */
const LARGEST_GAIN = 2 ** 16;
/** A continuous variable is stated in a unit that lets it run to between 1 and this. */
const WIDEST_RANGE = 2 ** 10;
/** A term that can weigh less than this share of its row's largest is lost in HiGHS's tolerances. */
const NEGLIGIBLE = 1e-7;
/** HiGHS's tolerances: for a row and for a node's bound, and for a reduced cost. */
const FEASIBILITY_TOLERANCE = 1e-6;
const DUAL_TOLERANCE = 1e-7;

/** Scaling by a power of two changes no digit. */
const powerOfTwo = (value: number): number => 2 ** Math.round(Math.log2(value));

/**
 * A model restated with numbers near 1, in the arrays that HiGHS takes. Whole variables keep their unit. What HiGHS
 * could not resolve is rounded in the trader's favour, so that its bounds hold for the model as it was.
 */
export class ScaledModel {
  readonly colCost: number[];
  readonly colUpper: number[];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  private readonly units: number[];
  private readonly moneyUnit: number;
  private readonly boundError: number;

  constructor({ variables, rows }: LinearModel) {
    this.units = variables.map(unitOf);
    this.colUpper = variables.map(({ most }, variable) => most / this.units[variable]);
    const gains = variables.map(({ gain, most }, variable) => (most > 0 ? gain * this.units[variable] : 0));
    const largestGain = gains.reduce((largest, gain) => Math.max(largest, Math.abs(gain)), 0);
    this.moneyUnit = largestGain > 0 ? powerOfTwo(largestGain / LARGEST_GAIN) : 1;
    this.colCost = gains.map((gain) => gain / this.moneyUnit);
    const widest = this.colUpper.reduce(
      (most, upper, variable) => (gains[variable] === 0 ? most : Math.max(most, upper)),
      0,
    );
    this.boundError = largestGain > 0 ? 2 * FEASIBILITY_TOLERANCE + DUAL_TOLERANCE * widest : 0;
    for (const row of rows) this.addRow(row);
  }

  /** A bound on the model's own objective, from one that HiGHS gives. */
  boundFrom(scaledBound: number): number {
    return (scaledBound + this.boundError) * this.moneyUnit;
  }

  private addRow({ terms, sense, rightSide, slack }: Row): void {
    const { units, colUpper, matrix } = this;
    const restated = terms
      .filter(([variable]) => colUpper[variable] > 0)
      .map(([variable, factor]) => [variable, factor * units[variable]]);
    const heaviest = restated.reduce(
      (most, [variable, factor]) => Math.max(most, Math.abs(factor) * colUpper[variable]),
      0,
    );
    let [lower, upper] = [sense === "<=" ? -Infinity : rightSide, sense === ">=" ? Infinity : rightSide];
    let [smallest, largest, leastSum, mostSum] = [Infinity, 0, 0, 0];
    const kept = restated.filter(([variable, factor]) => {
      const extreme = factor * colUpper[variable];
      if (Math.abs(extreme) < NEGLIGIBLE * heaviest) {
        lower -= Math.max(0, extreme);
        upper -= Math.min(0, extreme);
        return false;
      }
      [smallest, largest] = [Math.min(smallest, Math.abs(factor)), Math.max(largest, Math.abs(factor))];
      [leastSum, mostSum] = [leastSum + Math.min(0, extreme), mostSum + Math.max(0, extreme)];
      return true;
    });
    const unit = kept.length > 0 ? powerOfTwo(Math.sqrt(smallest) * Math.sqrt(largest)) : 1;
    // A limit's tolerance is added only where HiGHS's own would not cover it, since whole coefficients help its cuts.
    const tolerance = slack === undefined ? 0 : slack + 2e-9 * heaviest;
    const room = tolerance > 0.1 * FEASIBILITY_TOLERANCE * unit ? tolerance : 0;
    // Sides far beyond the row's range are brought near it, so that they stay within the numbers that HiGHS accepts.
    const margin = mostSum - leastSum + unit;
    this.rowLower.push(lower - room < leastSum - margin ? -Infinity : Math.min(lower - room, mostSum + margin) / unit);
    this.rowUpper.push(upper + room > mostSum + margin ? Infinity : Math.max(upper + room, leastSum - margin) / unit);
    for (const [variable, factor] of kept) {
      matrix.indices.push(variable);
      matrix.values.push(factor / unit);
    }
    matrix.starts.push(matrix.indices.length);
  }
}

function unitOf({ most, whole }: Variable): number {
  if (whole || most === 0) return 1;
  return powerOfTwo(most / Math.min(WIDEST_RANGE, Math.max(1, most)));
}
