// The plan in one line, with what is proved of it, and its main figures.
import { measured, type Quantity } from "../../src/model/units.js";
import { figure, listed } from "../../src/model/wording.js";
import { contractsLeft } from "../../src/report/contracts.js";
import { isBusy } from "../../src/report/fleet.js";
import { spanText } from "../../src/report/hours.js";
import { factsOf, gapText, lapOf, remarkOn, tradeLines } from "../../src/report/sections.js";
import { planBefore, type ShownPlan, search } from "../state/plan.js";
import { CONTROLS, scoreText, sentence, signed } from "./wording.js";

function statusOf({ instance, result, score, upperBound, isLoop }: ShownPlan): string {
  if (!result)
    return score === null || upperBound === null
      ? "searching…"
      : `searching; ${gapText(score, upperBound, isLoop ? "no loop" : "no plan")}…`;
  const { arrival, wayHome } = result;
  if (wayHome?.lateBy)
    return `late by ${spanText(instance, wayHome.lateBy)}. This is the quickest way home, with its best trades.`;
  if (wayHome && "reason" in result)
    return `no way on keeps every rule: ${result.reason}. This is the quickest way home.`;
  if (result.profit === null) return remarkOn({ instance, result }) ?? "";
  if ("note" in result && result.status !== "optimal")
    return "no voyage that gains was found in time. There may be one: search longer.";
  const status = new Map(factsOf({ instance, result }, CONTROLS)).get("Status");
  return [`${arrival ? `from stop ${arrival.stop} on, ` : ""}${status}.`, remarkOn({ instance, result })]
    .filter(Boolean)
    .join(" ");
}

function routeChange(now: ShownPlan, before: ShownPlan): string {
  const onlyIn = (these: ShownPlan, those: ShownPlan): string[] =>
    [...new Set(these.stops.map(({ port }) => port))].filter((name) => !those.stops.some(({ port }) => port === name));
  const changes = Object.entries({ adds: onlyIn(now, before), drops: onlyIn(before, now) }).filter(
    ([, names]) => names.length > 0,
  );
  return changes.length === 0
    ? ""
    : `The change ${changes.map(([verb, names]) => `${verb} ${listed(names, 3)}`).join(", and ")}.`;
}

type Figure = [label: string, text: string | false];

function figuresOf({ instance, stops, ships, result, isLoop }: ShownPlan): Figure[] {
  const { voyage, units, contracts = [] } = instance;
  const show = (value: number | null | undefined, quantity: Quantity = "money") =>
    typeof value === "number" && measured(value, quantity, units);
  const carried = contracts.length - contractsLeft(instance, stops).length;
  const common: Figure[] = [
    ["Contracts", contracts.length > 0 && `${figure(carried)} of ${figure(contracts.length)}`],
    ["Target", (result && "target" in result && result.target) || false],
  ];
  if (ships) return [["Ships at work", `${figure(ships.filter(isBusy).length)} of ${figure(ships.length)}`], ...common];

  const lap = result && lapOf(result);
  const { cash, time: end } = stops[stops.length - 1];
  const time = end - (voyage.startTime ?? 0);
  const taxes = tradeLines(instance, stops, isLoop ? (lap ?? {}) : undefined)
    .flat()
    .reduce((sum, { tax }) => sum + tax, 0);
  const capital = lap?.capitalNeeded;
  const own: Figure[] = isLoop
    ? [
        ["Profit a lap", show(lap?.profit)],
        ["Lap time", show(lap?.time, "time")],
        // Rounded down, it would not be enough.
        [`Capital needed at ${stops[0].port}`, show(capital && Math.ceil(100 * capital - 1e-6) / 100)],
      ]
    : [
        ["Final cash", show(cash)],
        ["Time", show(time, "time")],
        [`Profit per ${units?.time ?? "time"}`, time > 0 && show((cash - voyage.capital) / time)],
      ];
  return [...own, ["Taxes", taxes > 0 && show(taxes)], ...common];
}

export function Headline({ shown }: { shown: ShownPlan }) {
  const { score, isLoop, result } = shown;
  const before = result && planBefore.value;
  const difference = score !== null && typeof before?.score === "number" ? score - before.score : 0;
  const isStale = search.value.isPending && result !== undefined;
  return (
    <>
      <div class="headline">
        <p class="score">
          {score === null ? (
            "No plan"
          ) : (
            <>
              <span class="quiet">{isLoop ? "Rate" : "Profit"}</span> <span id="score">{figure(score)}</span>{" "}
              <span class="quiet">{scoreText(score, shown.instance, isLoop).slice(figure(score).length + 1)}</span>{" "}
              {Math.abs(difference) >= 0.005 && (
                <span
                  id="difference"
                  class={difference > 0 ? "up" : "down"}
                  title="Against the plan shown before the last change"
                >
                  {signed(difference)}
                </span>
              )}
            </>
          )}
        </p>
        <p
          id="status"
          class={isStale ? "outdated" : result?.wayHome && "down"}
          aria-live={search.value.isPending ? "off" : "polite"}
        >
          {sentence(statusOf(shown))}{" "}
          <span class="quiet">{before && score !== null && routeChange(shown, before)}</span>
        </p>
      </div>
      {score !== null && (
        <dl class="figures">
          {figuresOf(shown)
            .filter(([, text]) => text)
            .map(([label, text]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{text}</dd>
              </div>
            ))}
        </dl>
      )}
    </>
  );
}
