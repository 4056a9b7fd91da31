// A refusal gives only advice that has been tried: the input is read again under each remedy that the reader proposes.
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { bestPrice } from "../model/order-book.js";
import { printable } from "../model/wording.js";
import type { Draft } from "./draft.js";
import { missingSettings, settle } from "./parse.js";
import { AMPLE } from "./stand-ins.js";
import { argumentsFor, flagsFor, mergeOptions, OpenChoice, type TableOptions } from "./table-options.js";

const MOST_SHOWN = 3;
const TRIALS = { least: 8, most: 60, bytes: 30e6 };

interface Outcome {
  readonly remedy: TableOptions;
  readonly missing: OpenChoice["missing"];
  /** Some good is sold at one port and bought at another. */
  readonly hasTrade: boolean;
}

/** The same refusal with the remedies that lead to a reading, each made whole by what later refusals ask for. */
export async function withTriedAdvice(
  choice: OpenChoice,
  bytes: number,
  readWith: (remedy: TableOptions) => Promise<Draft>,
): Promise<OpenChoice> {
  let trialsLeft = Math.max(TRIALS.least, Math.min(TRIALS.most, TRIALS.bytes / bytes));
  const tried = new Set<string>();

  /** Readings in which nothing can be traded count only if there are no others. */
  const follow = async (remedies: readonly TableOptions[], most: number): Promise<Outcome[]> => {
    const [trading, others]: Outcome[][] = [[], []];
    for (const remedy of remedies) {
      const canBeTyped = argumentsFor(remedy).every((word) => printable(word) === word);
      if (!canBeTyped || trading.length === most || tried.has(flagsFor(remedy)) || trialsLeft-- <= 0) continue;
      tried.add(flagsFor(remedy));
      const outcomes = await readWith(remedy).then(
        (draft) => [judged(remedy, draft) ?? []].flat(),
        (error) => {
          if (!(error instanceof InputError)) throw error;
          const further = error instanceof OpenChoice ? error.remedies.map((more) => mergeOptions(remedy, more)) : [];
          // The first question that has several answers is the one to show them for.
          return follow(further, remedies.length === 1 ? most : 1);
        },
      );
      for (const outcome of outcomes) (outcome.hasTrade ? trading : others).push(outcome);
    }
    return trading.length > 0 ? trading : others.slice(0, most);
  };
  const outcomes = await follow(choice.remedies, MOST_SHOWN);
  const remedies = outcomes.map(({ remedy }) => remedy);
  const lead = remedies.length > 1 ? "It is read with any of these, the likeliest first:" : "It is read with:";
  const advice = remedies.length > 0 ? [lead, ...remedies.map((remedy) => `  ${flagsFor(remedy)}`)] : [];
  return new OpenChoice(
    { place: choice.place, problem: [choice.problem, ...advice].join("\n") },
    remedies,
    outcomes[0]?.missing,
  );
}

/** Nothing if the reading has lost a side, has them the wrong way round, or makes no sense of the names that it was told. */
function judged(remedy: TableOptions, draft: Draft): Outcome | undefined {
  const missing = missingSettings(draft, {});
  try {
    settle(draft, { overrides: Object.fromEntries(missing.map((setting) => [setting, AMPLE])) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The flags may yet mend a setting, but not a row.
    if (!error.place.startsWith("voyage") && draft.locate?.(error)) return undefined;
  }
  const { ports, contracts } = draft.data as Instance;
  const [sellers, buyers] = [new Map<string, number>(), new Map<string, number>()];
  const SEVERAL = -1;
  let crossed = 0;
  ports.forEach(({ market = {} }, port) => {
    for (const [good, quote] of Object.entries(market)) {
      const [ask, bid] = [bestPrice(quote, "buy"), bestPrice(quote, "sell")];
      if (ask !== undefined) sellers.set(good, sellers.has(good) ? SEVERAL : port);
      if (bid !== undefined) buyers.set(good, buyers.has(good) ? SEVERAL : port);
      if (ask !== undefined && bid !== undefined) crossed += Math.sign(bid - ask);
    }
  });
  const hasTrade =
    Boolean(contracts) ||
    [...sellers].some(([good, port]) => buyers.has(good) && (port === SEVERAL || buyers.get(good) !== port));
  const { columns = {}, rows, where } = remedy;
  const hasLostSide = (sellers.size === 0 || buyers.size === 0) && (where ?? remedy.columns) !== undefined;
  const isSwapped = crossed > 0 && (columns.ask ?? columns.bid) !== undefined;
  const namesInVain = !hasTrade && (columns.port ?? rows) !== undefined;
  return !contracts && (hasLostSide || isSwapped || namesInVain) ? undefined : { remedy, missing, hasTrade };
}
