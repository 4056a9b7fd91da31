import { InputError } from "../../model/input-error.js";
import { counted, quoted } from "../../model/wording.js";
import type { Warn } from "../decode.js";
import { Line, linesOf, numberAt } from "./lines.js";

const DESCRIPTIVE_KEYS = ["COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_DATA_FORMAT"];

/** The numbers of a section, in the order given. */
export class Section {
  readonly values: number[] = [];
  readonly lines: Line[] = [];

  constructor(
    readonly name: string,
    private readonly firstLine: number,
  ) {}

  add(text: string, line: number): void {
    if (text === "") return;
    const words = text.split(/\s+/);
    this.lines.push(new Line(line, words));
    for (const word of words) this.values.push(numberAt(word, line));
  }

  /** Placed at the line of a value, or for -1 at the section's name. */
  fault(index: number, problem: string): InputError {
    let seen = 0;
    const line = this.lines.find(({ words }) => {
      seen += words.length;
      return index >= 0 && index < seen;
    });
    return new InputError(`line ${line?.number ?? this.firstLine}`, problem);
  }

  expectCount(count: number, why: string): void {
    if (this.values.length === count) return;
    const problem = `${this.name} has ${counted(this.values.length, "number")}, but ${why} call for ${count}. Is the file whole?`;
    throw new InputError(`line ${this.firstLine}`, problem);
  }

  /** Rows that each begin with a node's number, in the order of the nodes. */
  byNode(nodeCount: number, width: number): number[][] {
    this.expectCount(
      nodeCount * (width + 1),
      `${nodeCount} nodes, each with its number and ${counted(width, "value")},`,
    );
    const rows: number[][] = [];
    for (let at = 0; at < this.values.length; at += width + 1) {
      const node = this.values[at];
      if (!Number.isInteger(node) || node < 1 || node > nodeCount || rows[node - 1]) {
        throw this.fault(at, `node ${node} is out of range or given twice. Number the nodes from 1 to ${nodeCount}.`);
      }
      rows[node - 1] = this.values.slice(at + 1, at + 1 + width);
    }
    return rows;
  }
}

/** The layout that TSPLIB and OPLib share: `KEY : value` lines, and named sections of numbers. */
export class TsplibFile {
  private readonly keys = new Map<string, { text: string; line: number }>();
  private readonly asked = new Set(DESCRIPTIVE_KEYS);
  readonly sections = new Map<string, Section>();

  constructor(text: string) {
    if (text.trim() === "") throw new InputError("", "the file is empty. Is it whole?");
    let section: Section | undefined;
    for (const [index, line] of linesOf(text).entries()) {
      const [, word, rest] = /^([A-Za-z_]\w*)\s*:?\s*(.*)$/s.exec(line) ?? [];
      const key = word?.toUpperCase();
      if (key === "EOF") break;
      if (key === undefined || (section && !line.includes(":") && !key.endsWith("_SECTION"))) {
        if (!section && line !== "")
          throw new InputError(`line ${index + 1}`, `expected KEY : value, found ${quoted(line)}.`);
        section?.add(line, index + 1);
      } else if (key !== "COMMENT" && (this.keys.has(key) || this.sections.has(key))) {
        throw new InputError(`line ${index + 1}`, `${key} is given twice. Remove one.`);
      } else if (key.endsWith("_SECTION")) {
        section = new Section(key, index + 1);
        this.sections.set(key, section);
        section.add(rest, index + 1);
      } else {
        this.keys.set(key, { text: rest, line: index + 1 });
      }
    }
  }

  /** Tells of each key that has not been asked for, unless it only describes the file. */
  warnOfUnread(warn: Warn): void {
    for (const [key, { line }] of this.keys)
      if (!this.asked.has(key)) warn(`line ${line}: ${key} plays no part in this problem, and is ignored.`);
  }

  optional(key: string): string | undefined {
    this.asked.add(key);
    return this.keys.get(key)?.text;
  }

  /** The first word of a key's value, which must be one of the known ones. */
  choice<Known extends string>(key: string, known: readonly Known[], otherwise?: Known): Known {
    if (otherwise !== undefined && !this.keys.has(key)) return otherwise;
    const { text, line } = this.entry(key);
    const found = known.find((word) => word === text.split(/\s/)[0].toUpperCase());
    if (found === undefined)
      throw new InputError(`line ${line}`, `${key} ${quoted(text)} is not read. Use one of ${known.join(", ")}.`);
    return found;
  }

  number<T>(key: string, expect: (value: number, place: string) => T): T {
    const { text, line } = this.entry(key);
    return expect(numberAt(text, line), `line ${line}: ${key}`);
  }

  section(name: string): Section {
    const section = this.sections.get(name);
    if (!section) throw new InputError("", `${name} is missing. Is the file whole?`);
    return section;
  }

  private entry(key: string): { text: string; line: number } {
    this.asked.add(key);
    const entry = this.keys.get(key);
    if (!entry) throw new InputError("", `${key} is missing. Add a line "${key} : …" before the sections.`);
    return entry;
  }
}
