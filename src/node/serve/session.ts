// What each command of `dtp serve` takes and does.
import { parseInstance } from "../../formats/parse.js";
import { type Expectation, type Fields, name, object, oneOf, optional, shape, truth } from "../../model/expect.js";
import { fleetOf } from "../../model/fleet.js";
import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import { type AnyPlan, kindOf, PLAN_KINDS, type PlanKind } from "../../model/plan-kinds.js";
import { withKnownNames } from "../../model/plan-names.js";
import { refuseFleet } from "../../model/refusals.js";
import { type Overrides, SETTINGS } from "../../model/settings.js";
import type { Standing } from "../../solvers/interface/options.js";
import type { Platform } from "../../solvers/threads/platform.js";
import { solveKindOn } from "../../study/trial.js";
import { Shelf, validatePrices } from "./shelf.js";

/** The way back to the client while a request is worked on. */
export interface Call {
  readonly signal: AbortSignal;
  warn(message: string): void;
  report(progress: Standing): void;
}

type Handler = (request: unknown, call: Call) => unknown;

const ignored = (): undefined => undefined;

/** A handler of requests with these fields. Any other is an error. */
export function taking<Request>(fields: Fields<Request>, handle: (request: Request, call: Call) => unknown): Handler {
  const validate = shape({ id: ignored, command: ignored, ...fields } as Fields<Request>);
  return (request, call) => handle(validate(request, ""), call);
}

/** An instance, or the name of one that is kept. */
const instance: Expectation<string | object> = (value, place) =>
  typeof value === "string" ? value : object(value, place);

const overrideName = oneOf("setting", [...SETTINGS, "units", "ships"]);
const overrides = optional((value, place): Overrides => {
  for (const setting of Object.keys(object(value, place))) overrideName(setting, place);
  return value as Overrides;
});

interface About {
  instance: string | object;
  overrides?: Overrides;
}

export function sessionOn(platform: Platform): Record<string, Handler> {
  const shelf = new Shelf();

  const settle = ({ instance, overrides }: About, kind: PlanKind, { warn }: Call): Instance => {
    const data = typeof instance === "string" ? shelf.get(instance, "instance").data : instance;
    const settled = parseInstance(data, { overrides, loop: kind === "loop", onWarning: warn });
    if (kind === "voyage") refuseFleet(settled);
    return settled;
  };

  const solving = (kind: PlanKind): Handler =>
    taking<About & { options?: Record<string, unknown>; progress?: boolean }>(
      { instance, overrides, options: optional(object), progress: optional(truth) },
      async (request, call) => {
        const { options = {} } = request;
        const settled = settle(request, kind, call);
        const plans = typeof request.instance === "string" ? shelf.get(request.instance, "instance").plans : {};
        const last = plans[kind];
        for (const own of ["signal", "onProgress"].filter((option) => option in options))
          throw new InputError(own, 'cannot be sent. Use the command "cancel", or "progress": true.');
        const result = await solveKindOn(platform, settled, kind, {
          ...(last && options.route === undefined && suits(last, settled) && { initial: last }),
          ...options,
          signal: call.signal,
          onProgress: request.progress ? call.report : undefined,
        });
        if (result.profit !== null && options.route === undefined) plans[kind] = PLAN_KINDS[kind].unclaimed(result);
        return result;
      },
    );

  return {
    solve: solving("voyage"),
    loop: solving("loop"),
    fleet: solving("fleet"),
    check: taking<About & { plan: object }>({ instance, overrides, plan: object }, (request, call) => {
      const kind = kindOf(request.plan);
      const [settled, { validatePlan, replay }] = [settle(request, kind, call), PLAN_KINDS[kind]];
      return replay(settled, withKnownNames(settled, validatePlan(request.plan, "plan")));
    }),
    keep: taking({ name, instance: object }, (request: { name: string; instance: object }) => {
      shelf.keep(request.name, request.instance);
      return { kept: request.name };
    }),
    update: taking<{ name: string; prices?: ReturnType<typeof validatePrices>; contracts?: unknown }>(
      { name, prices: optional(validatePrices), contracts: (value) => value },
      (request) => {
        shelf.update(request.name, request.prices, request.contracts);
        return { kept: request.name };
      },
    ),
    forget: taking({ name }, (request: { name: string }) => {
      shelf.forget(request.name);
      return { forgotten: request.name };
    }),
  };
}

/** Plans for other ships are no start. */
function suits(plan: AnyPlan, settled: Instance): boolean {
  const namesOf = (ships: readonly { name: string }[]): string => JSON.stringify(ships.map(({ name }) => name));
  return !("ships" in plan) || namesOf(plan.ships) === namesOf(fleetOf(settled));
}
