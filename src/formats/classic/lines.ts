import { amount, type Expectation, wholeBetween } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import { counted, quoted } from "../../model/wording.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function numberAt(word: string, line: number): number {
  if (NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
  throw new InputError(`line ${line}`, `expected a number such as 12 or 3.5, found ${quoted(word)}.`);
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/).map((line) => line.trim());
}

/** The number of one of so many things, counted from 1. */
export function oneTo(count: number): Expectation<number> {
  return wholeBetween(1, count);
}

/** The fields of a line, which are taken from left to right. */
export class Line {
  private taken = 0;

  constructor(
    readonly number: number,
    readonly words: readonly string[],
  ) {}

  get remaining(): number {
    return this.words.length - this.taken;
  }

  fault(problem: string): InputError {
    return new InputError(`line ${this.number}`, problem);
  }

  take(meaning: string, expect: Expectation<number> = amount): number {
    if (this.remaining === 0) throw this.fault(`ends where ${meaning} should be.`);
    return expect(numberAt(this.words[this.taken++], this.number), `line ${this.number}: ${meaning}`);
  }

  /** Takes the line's last field. */
  last(meaning: string, expect?: Expectation<number>): number {
    const value = this.take(meaning, expect);
    if (this.remaining > 0)
      throw this.fault(`should end with ${meaning}, but has ${counted(this.remaining, "more field")}.`);
    return value;
  }

  /** Takes a word that labels the next field. */
  after(label: string): this {
    const word = this.words[this.taken++] ?? "";
    if (word.toLowerCase() !== label) throw this.fault(`expected "${label}" and a number, found ${quoted(word)}.`);
    return this;
  }
}

/** The lines of a file that are not blank, which are taken from top to bottom. */
export class Lines {
  private readonly lines: Line[];
  private taken = 0;

  constructor(text: string, separator = /\s+/) {
    this.lines = linesOf(text).flatMap((line, index) => {
      const words = line.split(separator);
      // A spreadsheet pads short rows with separators.
      while (words.at(-1) === "") words.pop();
      return words.length === 0 ? [] : new Line(index + 1, words);
    });
  }

  peek(): Line | undefined {
    return this.lines[this.taken];
  }

  next(meaning: string): Line {
    if (this.peek()) return this.lines[this.taken++];
    const problem = `the file ends where ${meaning} should be. Is it whole?`;
    throw this.lines.at(-1)?.fault(problem) ?? new InputError("", problem);
  }

  /** The lines that have not been taken. */
  rest(): Line[] {
    return this.lines.slice(this.taken);
  }

  /** Refuses any further line, since a count that is too low would drop it unseen. */
  end(promised: string): void {
    const extra = this.peek();
    if (extra) throw extra.fault(`the first line promises ${promised}, but more follows. Correct that count.`);
  }
}
