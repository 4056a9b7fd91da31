// Files as the page needs them: a whole input, or tables that add to the open sheets.
import { type SourceFile, streamed } from "../../src/formats/draft.js";
import { inspectInput } from "../../src/formats/inspect.js";
import type { Inspection } from "../../src/formats/inspection.js";
import { draftOf, readNamed } from "../../src/formats/read.js";
import { standInsFor } from "../../src/formats/stand-ins.js";
import { OpenChoice } from "../../src/formats/table-options.js";
import { Reading as Stages } from "../../src/formats/tables/reading.js";
import { InputError } from "../../src/model/input-error.js";
import type { Instance, Travel } from "../../src/model/instance.js";
import { warningsAbout } from "../../src/model/warnings.js";
import { ABOUT_NO_MAP } from "../sheets/travel-form.js";
import type { Reading, Source } from "../state/work.js";

/** What the open workspace knows, and a table may refer to. */
export interface Context {
  readonly ports: readonly string[];
  readonly goods: readonly string[];
  readonly fleet: readonly string[];
  /** They turn a table's distances into times and costs. */
  readonly rates: Pick<Travel, "speed" | "costPerDistance">;
}

export interface Understood {
  readonly inspection: Inspection;
  /** Absent after a refusal. Stand-ins take the place of the settings that are missing. */
  readonly source?: Source;
  readonly hasNoMap?: boolean;
  /** If the files have no prices: the tables that they are. Only those parts of the source's instance count. */
  readonly parts?: readonly string[];
}

const textFile = (name: string, lines: readonly string[]): SourceFile => ({
  name,
  bytes: new TextEncoder().encode(lines.join("\n")),
});
const NO_PRICES = textFile("market.csv", ["port,good,ask,bid"]);

export async function understand(reading: Reading, context: Context): Promise<Understood> {
  const parts = await partsIn(reading);
  const asParts = parts && (await readParts(reading, parts, context));
  // Contracts with their own map are an input of their own, and so are any that the open ports do not fit.
  const mayStandAlone =
    !asParts?.source || (parts?.includes("contracts") && (parts.length > 1 || context.ports.length === 0));
  const whole = mayStandAlone ? await readWhole(reading) : undefined;
  return whole?.source && (!parts || parts.includes("contracts")) ? whole : ((asParts ?? whole) as Understood);
}

export async function readWhole({ name, files, options }: Reading): Promise<Understood> {
  const inspection = await inspectInput(name, files, options);
  if (inspection.refusal) return { inspection };
  const notices: string[] = [];
  let known: Pick<Source, "oldPrices"> & Pick<Understood, "hasNoMap"> = {};
  try {
    const instance = await readNamed(name, files, { ...options, onWarning: (text) => notices.push(text) }, (draft) => {
      known = draft;
      return standInsFor(draft, {}, () => {});
    });
    // Each solve warns of the instance as it then is, so only the reader's own warnings are kept.
    const ofInstance = warningsAbout(instance);
    const warnings = notices.filter((text) => !ofInstance.includes(text));
    return { inspection, source: { name, instance, warnings, oldPrices: known.oldPrices }, hasNoMap: known.hasNoMap };
  } catch (error) {
    return { inspection: { ...inspection, refusal: refusalOf(error) } };
  }
}

function refusalOf(error: unknown): Inspection["refusal"] {
  if (!(error instanceof InputError)) throw error;
  return { message: error.message, remedies: error instanceof OpenChoice ? error.remedies : [] };
}

/** The tables that the files are, if the reader takes each for one that goes beside the prices. */
async function partsIn({ files, options }: Reading): Promise<string[] | undefined> {
  const [{ chooseTables }, { sheetOfFile }] = await Promise.all([
    import("../../src/formats/tables/choose.js"),
    import("../../src/formats/tables/sheets.js"),
  ]);
  const stages = new Stages(options, () => {});
  try {
    const sheets = [NO_PRICES, ...files].map((file) => sheetOfFile(streamed(file), stages, false));
    const { companions } = chooseTables("", sheets, stages);
    return companions.size === files.length ? [...companions.keys()] : undefined;
  } catch (error) {
    refusalOf(error);
    return undefined;
  }
}

/** They are read beside a market without rows, and lists of the names that are open. */
async function readParts({ name, files, options }: Reading, parts: string[], context: Context): Promise<Understood> {
  const lists = (["ports", "goods", "fleet"] as const)
    .filter((list) => !parts.includes(list) && context[list].length > 0)
    .map((list) =>
      textFile(`${list}.csv`, ["name", ...context[list].map((item) => `"${item.replaceAll('"', '""')}"`)]),
    );
  const warnings: string[] = [];
  const stages = new Stages({ ...options, overrides: context.rates }, (text) => warnings.push(text));
  const found = await draftOf(name, [NO_PRICES, ...lists, ...files], stages).then(
    ({ data, hasNoMap }) => ({ instance: data as Instance, hasNoMap }),
    (error) => ({ refusal: refusalOf(error) }),
  );
  const own = warnings.filter((text) => !ABOUT_NO_MAP.test(text));
  const inspection: Inspection = {
    tables: stages.tables.map((table) => table.summary()).filter(({ table }) => parts.includes(table)),
    leftOut: [],
    warnings: own,
    hasZeroPrices: false,
    hauls: [],
    missing: [],
  };
  if ("refusal" in found) return { inspection: { ...inspection, ...found }, parts };
  return { inspection, source: { name, instance: found.instance, warnings: own }, hasNoMap: found.hasNoMap, parts };
}
