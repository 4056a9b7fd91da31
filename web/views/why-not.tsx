import { useMemo } from "preact/hooks";
import { figure } from "../../src/model/wording.js";
import { contractsLeft } from "../../src/report/contracts.js";
import { isBusy } from "../../src/report/fleet.js";
import { routeText } from "../../src/report/table.js";
import type { WhyNot as Answer, AnySubject } from "../../src/scenarios/why-not.js";
import { scoreOf } from "../solver/plans.js";
import { relist, requireContract } from "../state/changes.js";
import { goodNames, portNames } from "../state/instance.js";
import { plan } from "../state/plan.js";
import { arrange, askWhyNot, subject, wholePlan, whyNot } from "../state/questions.js";
import { trip } from "../state/trip.js";
import { NamePicker } from "./fields.js";
import { Card, IconButton } from "./parts.js";
import { scoreText, sentence } from "./wording.js";

/** With more to ask about than this, a name is typed. */
const MOST_BUTTONS = 10;

const MOST_CONTRACT_BUTTONS = 24;
const DOINGS = { port: "calls there", good: "trades it", contract: "carries it" };

const partsOf = (asked: AnySubject) => Object.entries(asked)[0] as [keyof typeof DOINGS, string];

function Reply({ asked, answer }: { asked: AnySubject; answer: Answer }) {
  const [[kind, name], { reason, loss, proved, stops, ships }] = [partsOf(asked), answer];
  const insist = (): void => {
    if (kind === "port") relist("via", { add: name });
    else requireContract(name);
    askWhyNot(undefined);
  };
  const [score, about] = [scoreOf(answer), wholePlan.value];
  const isLoss = loss !== null && loss > 0.005;
  return (
    <>
      <p>{sentence(reason)}.</p>
      {about && score !== null && isLoss && (
        <>
          <p>
            The best plan {!proved && "found "}that {DOINGS[kind]} earns{" "}
            <strong>{scoreText(score, about.instance, about.isLoop)}</strong>, which is{" "}
            <strong class="down">{figure(loss)} less</strong>:
          </p>
          {(ships?.filter(isBusy).map((ship) => `${ship.name}: ${routeText(ship.stops)}`) ?? [routeText(stops)]).map(
            (way) => (
              <p key={way} class="quiet">
                {way}
              </p>
            ),
          )}
          <div class="row">
            {!ships && (
              <button type="button" onClick={() => arrange(stops.map((stop) => stop.port))}>
                Make it my route
              </button>
            )}
            {kind !== "good" && (
              <button type="button" onClick={insist}>
                {kind === "port" ? "Go there anyway" : "Carry it anyway"}
              </button>
            )}
          </div>
        </>
      )}
    </>
  );
}

/** The contracts, ports and goods that the plan leaves out, by name. A name that is taken gets its kind. */
function leftOut(): Map<string, AnySubject> {
  const { instance, stops = [] } = plan.value ?? {};
  const called = new Set(stops.map(({ port }) => port));
  const traded = new Set(stops.flatMap(({ buy, sell }) => Object.keys({ ...buy, ...sell })));
  const byName = new Map<string, AnySubject>();
  for (const asked of [
    ...(instance ? contractsLeft(instance, stops) : []).map(({ name }) => ({ contract: name })),
    ...portNames.value.filter((port) => !called.has(port)).map((port) => ({ port })),
    ...goodNames.value.filter((good) => !traded.has(good)).map((good) => ({ good })),
  ]) {
    const [kind, name] = partsOf(asked);
    byName.set(byName.has(name) ? `${name} (the ${kind})` : name, asked);
  }
  return byName;
}

export function WhyNot() {
  const subjects = useMemo(leftOut, [plan.value?.stops, portNames.value, goodNames.value]);
  const names = useMemo(() => [...subjects.keys()], [subjects]);
  const contracts = [...subjects].filter(([, other]) => "contract" in other);
  const buttons = subjects.size - contracts.length > MOST_BUTTONS ? [] : [...subjects].slice(contracts.length);
  buttons.unshift(...contracts.slice(0, MOST_CONTRACT_BUTTONS));
  const [asked, { output, error }] = [subject.value, whyNot.value];
  if (!plan.value?.stops.length || (!asked && (subjects.size === 0 || trip.value))) return null;
  return (
    <Card
      id="why-not"
      title={asked ? `Why not ${partsOf(asked)[1]}?` : "Why not…?"}
      tools={asked && <IconButton icon="cross" label="Close the answer" onClick={() => askWhyNot(undefined)} />}
    >
      <div class="reply" role="status">
        {asked &&
          (output ? (
            <Reply asked={asked} answer={output} />
          ) : (
            <p class="quiet">
              {(error && sentence(error.message)) ??
                (trip.value ? "This is answered for a whole voyage. Start over to ask." : "Working it out…")}
            </p>
          ))}
      </div>
      <ul class="chips">
        {buttons.map(([name, other]) => (
          <li key={name}>
            <button
              type="button"
              aria-label={`Why not ${"contract" in other ? "carry " : ""}${name}?`}
              onClick={() => askWhyNot(other)}
            >
              {"contract" in other && <span class="quiet">carry</span>} {name}
            </button>
          </li>
        ))}
      </ul>
      {buttons.length < subjects.size && (
        <NamePicker
          label="Ask about anything that the plan leaves out"
          kind="name"
          names={names}
          placeholder="type a name, or click a port on the map"
          onPick={(name) => askWhyNot(subjects.get(name))}
        />
      )}
    </Card>
  );
}
