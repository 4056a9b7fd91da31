// What releases without workspaces stored: one file of the user's, and the edits of each input under its fingerprint.
import type { Instance } from "../../src/model/instance.js";
import type { Cell, Sheets } from "../sheets/columns.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { exampleSource } from "./examples.js";
import { isShelved, save } from "./shelf.js";
import { fetchLarge, fingerprint, keysAfter, recall, remember, storeLarge } from "./storage.js";
import { type Edits, EMPTY_SOURCE, NO_EDITS, type Risk, type Source, type Trip, type Work } from "./work.js";

const EARLIER_EXAMPLES = ["spice", "paper", "spatial", "lumpy", "large"];

/** How the first release kept a changed price. */
interface PriceEdit {
  port: string;
  good: string;
  field: string;
  value: number | null;
}

interface EarlierEdits extends Partial<Omit<Edits, "trip">> {
  prices?: PriceEdit[];
  trip?: Omit<Trip, "arrivals"> & { arrival?: { stop: number; cash?: Cell; clock?: Cell } };
}

/**
 * Makes a workspace of each input that has such edits, and gives them by their entry in the old menu. The old entries go
 * only once the new ones are written. Those of a file that `dtp ui` served wait until it is served again.
 */
export async function earlierWorks(served: Source | undefined): Promise<Map<string, Work>> {
  const own = await fetchLarge<Source & { key?: string }>("own").catch(() => undefined);
  const works = new Map<string, Work>();
  if (!own && keysAfter("edits/").length === 0) return works;
  const examples = recall("examples-moved") ? [] : EARLIER_EXAMPLES;
  const sources: Record<string, (Source & { key?: string }) | undefined> = {
    own,
    served,
    sheet: EMPTY_SOURCE,
    ...Object.fromEntries(examples.map((example) => [example, exampleSource(example)])),
  };
  let areAllMoved = true;
  for (const [slot, source] of Object.entries(sources)) {
    const key = source && (source.key ?? fingerprint(source.instance));
    if (!source || !key || isShelved(key) || (slot !== "own" && !recall(`edits/${key}`))) continue;
    const work = await workOf(key, source).catch(() => undefined);
    const isWorthKeeping = work && (slot === "own" || isChanged(work));
    if (isWorthKeeping) works.set(slot, work);
    if (work && (!isWorthKeeping || (await save(work)))) {
      remember(`edits/${key}`, undefined);
      if (slot === "own") await storeLarge({ own: undefined });
    } else areAllMoved = false;
  }
  if (areAllMoved) remember("examples-moved", true);
  return works;
}

async function workOf(key: string, source: Source): Promise<Work> {
  const { prices = [], trip, ...edits } = recall<EarlierEdits>(`edits/${key}`) ?? {};
  const sheets = (await fetchLarge<Partial<Sheets>>(`sheets/${key}`)) ?? repriced(source.instance, prices);
  const all = { ...NO_EDITS, risk: earlierRisk(), ...edits, trip: trip && tripOf(trip) };
  return { key, name: source.name, isKept: true, source, sheets, edits: all };
}

function isChanged({ sheets, edits }: Work): boolean {
  return Object.keys(sheets).length > 0 || JSON.stringify(edits) !== JSON.stringify(NO_EDITS);
}

function tripOf({ stops, done, arrival }: NonNullable<EarlierEdits["trip"]>): Trip {
  const port = arrival && stops[arrival.stop]?.port;
  return { stops, done, arrivals: arrival && port !== undefined ? [{ ...arrival, port }] : [] };
}

function repriced(instance: Instance, edits: readonly PriceEdit[]): Partial<Sheets> {
  if (edits.length === 0) return {};
  const prices = sheetsOf(instance, {}).prices.map((row) => {
    const changes = edits.filter(({ port, good }) => port === row.port && good === row.good);
    return { ...row, ...Object.fromEntries(changes.map(({ field, value }) => [field, value ?? undefined])) };
  });
  return { prices };
}

/** The first release kept one risk form for all inputs, in percent. */
function earlierRisk(): Risk {
  const { policy = "plan", ...percents } = recall<Record<string, string>>("risk") ?? {};
  const shares = Object.entries(percents).map(([name, percent]) => [name, Number(percent) / 100]);
  return { ...NO_EDITS.risk, ...Object.fromEntries(shares), policy: policy.split(",").at(-1) };
}
