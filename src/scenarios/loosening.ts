// The looser instances that what-ifs and why-not solve.
import type { Instance, Voyage } from "../model/instance.js";

export type Setting = "capital" | "capacity" | "maxVolume" | "maxTime" | "maxStops" | "maxVisits";

/** The instance with a setting raised, for every ship; or nothing if that changes none. */
export function withRaised(instance: Instance, setting: Setting, raise: (now: number) => number): Instance | undefined {
  let isRaised = false;
  const raised = <Settings extends Partial<Voyage>>(settings: Settings): Settings => {
    const now = settings[setting];
    if (typeof now !== "number") return settings;
    isRaised = true;
    return { ...settings, [setting]: raise(now) };
  };
  const voyage = raised({ ...instance.voyage, maxVisits: instance.voyage.maxVisits ?? 1 });
  const fleet = instance.fleet?.map(raised);
  return isRaised ? { ...instance, voyage, fleet } : undefined;
}

/** The instance with every port always open, unless it is so already. */
export function withoutWindows(instance: Instance): Instance | undefined {
  if (!instance.ports.some(({ windows }) => windows)) return undefined;
  return { ...instance, ports: instance.ports.map(({ windows: _, ...port }) => port) };
}

/** The instance with contracts that may be handled however late, unless it is so already. */
export function withoutDeadlines(instance: Instance): Instance | undefined {
  if (!instance.contracts?.some(({ loadBy, unloadBy }) => (loadBy ?? unloadBy) !== undefined)) return undefined;
  return { ...instance, contracts: instance.contracts.map(({ loadBy: _load, unloadBy: _unload, ...terms }) => terms) };
}
