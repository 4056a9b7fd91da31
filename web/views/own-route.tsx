import { formatJson } from "../../src/formats/json.js";
import { stopDetails } from "../../src/report/page/itinerary.js";
import { allStops } from "../../src/report/report.js";
import { lapOf, remarkOn } from "../../src/report/sections.js";
import { scoreOf } from "../solver/plans.js";
import { portNames } from "../state/instance.js";
import { addToOwnRoute, arrange, ownPlan, ownRoute, wholePlan } from "../state/questions.js";
import { reveal } from "../state/screen.js";
import { goal } from "../state/work.js";
import { NamePicker } from "./fields.js";
import { Card, download, IconButton, inner, onFirstClick } from "./parts.js";
import { scoreText, sentence, signed } from "./wording.js";

function Verdict() {
  const { output, error, isPending } = ownPlan.value;
  if (!output)
    return (
      <>
        {isPending ? "Finding the best trades…" : error ? sentence(error.message) : "Waiting for the marked entries."}
      </>
    );
  const { instance, result } = output;
  const [score, best] = [scoreOf(result), wholePlan.value && scoreOf(wholePlan.value.result)];
  if (score === null)
    return <span class="problem">{sentence(remarkOn({ instance, result, onRoute: true }) ?? "")}</span>;
  const difference = score - (best ?? score);
  return (
    <>
      {result.status === "optimal"
        ? "With its best trades it earns "
        : "With the best trades found in time it earns at least "}
      <strong>{scoreText(score, instance, goal.value === "loop")}</strong>
      {typeof best === "number" &&
        (Math.abs(difference) < 0.005 ? (
          <> (as much as the best plan)</>
        ) : (
          <>
            {" "}
            (<strong class={difference > 0 ? "up" : "down"}>{signed(difference)}</strong> against the best plan)
          </>
        ))}
      . It is dashed on the map.
    </>
  );
}

export function OwnRoute() {
  const route = ownRoute.value;
  if (!route) return null;
  const { output } = ownPlan.value;
  const result = output?.result.profit === null ? undefined : output?.result;
  const details = output && result ? stopDetails(output.instance, allStops(result), lapOf(result)) : [];
  const move = (stop: number, step: number): void => {
    arrange(route.toSpliced(stop, 1).toSpliced(stop + step, 0, route[stop]));
    reveal(
      `#own-route li:nth-child(${stop + step + 1}) > .actions :is(:nth-child(${step < 0 ? 1 : 2}):enabled, :disabled + :enabled)`,
    );
  };
  const tools = (
    <span>
      <button
        type="button"
        class="link"
        disabled={!result}
        onClick={() => download("my-route.json", formatJson(result))}
      >
        Download
      </button>
      <button type="button" class="link" onClick={() => arrange(undefined)}>
        Discard
      </button>
    </span>
  );
  return (
    <Card id="own-route" title="Your route" tools={tools}>
      <p role="status">
        <Verdict />
      </p>
      <ol class="itinerary">
        {route.map((port, stop) => (
          <li key={stop}>
            <span class="number">{stop}</span>
            <strong class="name">{port}</strong>
            <span class="actions">
              <IconButton
                icon="up"
                label={`Call at ${port} earlier`}
                disabled={stop === 0}
                onClick={() => move(stop, -1)}
              />
              <IconButton
                icon="down"
                label={`Call at ${port} later`}
                disabled={stop === route.length - 1}
                onClick={() => move(stop, 1)}
              />
              <IconButton
                icon="cross"
                label={`Drop ${port}`}
                onClick={onFirstClick(() => arrange(route.toSpliced(stop, 1)))}
              />
            </span>
            <div class="details" {...inner(details[stop])} />
          </li>
        ))}
      </ol>
      <NamePicker
        label="Add a stop"
        kind="port"
        names={portNames.value}
        placeholder="type a port"
        onPick={addToOwnRoute}
      />
    </Card>
  );
}
