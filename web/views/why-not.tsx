import { useMemo } from "preact/hooks";
import { figure } from "../../src/model/wording.js";
import { routeText } from "../../src/report/table.js";
import type { WhyNot as Answer, Subject } from "../../src/scenarios/why-not.js";
import { relist } from "../state/changes.js";
import { goodNames, portNames } from "../state/instance.js";
import { plan, scoreOf } from "../state/plan.js";
import { arrange, askWhyNot, subject, wholePlan, whyNot } from "../state/questions.js";
import { trip } from "../state/trip.js";
import { NamePicker } from "./fields.js";
import { Card, IconButton } from "./parts.js";
import { scoreText, sentence } from "./wording.js";

/** With more to ask about than this, a name is typed. */
const MOST_BUTTONS = 10;

const nameOf = (asked: Subject): string => ("port" in asked ? asked.port : asked.good);

function Reply({ answer }: { answer: Answer }) {
  const { port, reason, loss, proved, stops } = answer;
  const [score, about] = [scoreOf(answer), wholePlan.value];
  const isLoss = loss !== null && loss > 0.005;
  return (
    <>
      <p>{sentence(reason)}.</p>
      {about && score !== null && isLoss && (
        <>
          <p>
            The best plan {!proved && "found "}that {port === undefined ? "trades it" : "calls there"} earns{" "}
            <strong>{scoreText(score, about.instance, about.isLoop)}</strong>, which is{" "}
            <strong class="down">{figure(loss)} less</strong>:
          </p>
          <p class="quiet">{routeText(stops)}</p>
          <div class="row">
            <button type="button" onClick={() => arrange(stops.map((stop) => stop.port))}>
              Make it my route
            </button>
            {port !== undefined && (
              <button
                type="button"
                onClick={() => {
                  relist("via", { add: port });
                  askWhyNot(undefined);
                }}
              >
                Go there anyway
              </button>
            )}
          </div>
        </>
      )}
    </>
  );
}

/** The ports and goods that the plan leaves out. */
function leftOut(): Subject[] {
  const stops = plan.value?.stops ?? [];
  const called = new Set(stops.map(({ port }) => port));
  const traded = new Set(stops.flatMap(({ buy, sell }) => Object.keys({ ...buy, ...sell })));
  return [
    ...portNames.value.filter((port) => !called.has(port)).map((port) => ({ port })),
    ...goodNames.value.filter((good) => !traded.has(good)).map((good) => ({ good })),
  ];
}

export function WhyNot() {
  const subjects = useMemo(leftOut, [plan.value?.stops, portNames.value, goodNames.value]);
  const byName = useMemo(() => {
    const ports = new Set(portNames.value);
    return new Map(
      subjects.map((asked) => [
        `${nameOf(asked)}${"good" in asked && ports.has(asked.good) ? " (the good)" : ""}`,
        asked,
      ]),
    );
  }, [subjects]);
  const [asked, { output, error }] = [subject.value, whyNot.value];
  if (!plan.value?.stops.length || (!asked && (subjects.length === 0 || trip.value))) return null;
  return (
    <Card
      id="why-not"
      title={asked ? `Why not ${nameOf(asked)}?` : "Why not…?"}
      tools={asked && <IconButton icon="cross" label="Close the answer" onClick={() => askWhyNot(undefined)} />}
    >
      <div class="reply" role="status">
        {asked &&
          (output ? (
            <Reply answer={output} />
          ) : (
            <p class="quiet">
              {(error && sentence(error.message)) ??
                (trip.value ? "This is answered for a whole voyage. Start over to ask." : "Working it out…")}
            </p>
          ))}
      </div>
      {subjects.length > MOST_BUTTONS ? (
        <NamePicker
          label="Ask about a port or good that the plan leaves out"
          kind="port or good"
          names={[...byName.keys()]}
          placeholder="type a name, or click a port on the map"
          onPick={(name) => askWhyNot(byName.get(name))}
        />
      ) : (
        <ul class="chips">
          {[...byName].map(([name, other]) => (
            <li key={name}>
              <button type="button" aria-label={`Why not ${name}?`} onClick={() => askWhyNot(other)}>
                {name}
              </button>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
