import type { Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { type LoopVerdict, replayLoop } from "../../model/replay-loop.js";

/** Each start that is tried replays the lap. This many stops in all cover every start of a lap of 100. */
const MOST_STOPS_REPLAYED = 10_000;

/** The same lap, begun at the stop where it needs least capital. Of a longer one, those reached emptiest are tried. */
export function withCheapestStart(instance: Instance, lap: LoopVerdict): LoopVerdict {
  const { stops } = lap;
  const starts = [...stops.keys()].slice(1).sort((a, b) => stops[a - 1].load - stops[b - 1].load);
  let best = lap;
  for (const start of starts.slice(0, Math.ceil(MOST_STOPS_REPLAYED / stops.length))) {
    const turned = replayLoop(instance, {
      stops: [...stops.slice(start), ...stops.slice(0, start)],
      cargo: cargoAfter(lap.cargo, stops.slice(0, start)),
    });
    const needed = best.capitalNeeded ?? Infinity;
    if (turned.valid && (turned.capitalNeeded ?? Infinity) < needed * (1 - 1e-9)) best = turned;
  }
  return best;
}

function cargoAfter(cargo: Record<string, number>, stops: readonly LoggedStop[]): Record<string, number> {
  const hold = new Map(Object.entries(cargo));
  for (const { sell, buy } of stops) {
    for (const [good, units] of Object.entries(sell)) hold.set(good, (hold.get(good) ?? 0) - units);
    for (const [good, units] of Object.entries(buy)) hold.set(good, (hold.get(good) ?? 0) + units);
  }
  return Object.fromEntries(hold);
}
