import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** An entry of `best-known.json`. Peers are other tools, with the scores that they reached. */
export interface Known {
  readonly profit?: number;
  /** A loop has this in place of a profit. */
  readonly rate?: number;
  /** Where the literature counts a cost, gaps are shares of that. */
  readonly cost?: number;
  readonly proved: boolean;
  readonly peers?: Readonly<Record<string, number>>;
}

export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly isLoop: boolean;
  /** Whether it is made of other people's data, so that no plan for it may be kept. */
  readonly isOutsideData: boolean;
  readonly known?: Known;
  /** A script that takes the path, seconds and a seed, and prints a plan. */
  readonly baseline?: string;
}

export interface InstanceSet {
  readonly title: string;
  readonly entries: readonly Entry[];
}

export const SET_NAMES = [
  "small",
  "real",
  "large",
  "islands",
  "long",
  "visits",
  "loops",
  "books",
  "maps",
  "hours",
  "contracts",
  "fleets",
  "orienteering",
  "purchases",
  "windows",
  "teams",
  "tramp",
] as const;

export type SetName = (typeof SET_NAMES)[number];
export type Sets = Record<SetName, InstanceSet>;

const GENERATED_NAME = /^(uniform|spatial|lumpy|islands|books)-\d+x\d+/;

export function setsOf(entriesOf: (name: SetName) => readonly Entry[]): Sets {
  return Object.fromEntries(SET_NAMES.map((title) => [title, { title, entries: entriesOf(title) }])) as Sets;
}

export function union(...sets: InstanceSet[]): InstanceSet {
  const titles = sets.filter(({ entries }) => entries.length > 0).map(({ title }) => title);
  return { title: new Intl.ListFormat("en-GB").format(titles), entries: sets.flatMap(({ entries }) => entries) };
}

/** The sets in a folder with a `best-known.json`, whose keys are the instances' paths. */
export function sharedSets(folder: string): Sets | undefined {
  const index = join(folder, "best-known.json");
  if (!existsSync(index)) return undefined;
  const listed = Object.entries<Known>(JSON.parse(readFileSync(index, "utf8")));
  const setOf = (file: string): string => (/^classic\/.*\.oplib$/.test(file) ? "orienteering" : file.split("/")[0]);
  const entryOf = ([file, known]: [string, Known]): Entry => {
    const name = file.replace(/^.*\/|\.\w+$/g, "");
    const isLoop = known.rate !== undefined;
    // One script serves orienteering with one ship and with several.
    const script = join(folder, "../tools/baselines", `${setOf(file).replace("windows", "teams")}.mjs`);
    const baseline = existsSync(script) ? script : undefined;
    return { name, path: join(folder, file), isLoop, isOutsideData: !GENERATED_NAME.test(name), known, baseline };
  };
  return setsOf((name) => listed.filter(([file]) => setOf(file) === name).map(entryOf));
}
