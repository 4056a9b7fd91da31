/** Input that cannot be used. The message says where the fault is and what to do about it. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** A path into the data, a line of a file, or an option. */
  readonly place: string;
  /** The message without its place. */
  readonly problem: string;

  constructor(place: string, problem: string) {
    super(place === "" ? problem : `${place}: ${problem}`);
    this.place = place;
    this.problem = problem;
  }
}

/** An error as `dtp serve` and `--json` print it. */
export function errorJson(error: unknown): { message: string; place: string } {
  if (error instanceof InputError) return { message: error.message, place: error.place };
  return { message: `This is a defect in dtp. Please report it, with the input. ${error}`, place: "" };
}
