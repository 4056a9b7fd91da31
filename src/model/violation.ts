/** The rules that a plan can break. */
export type Rule =
  | "stops"
  | "unknown-port"
  | "start"
  | "end"
  | "repeat"
  | "max-stops"
  | "via"
  | "avoid"
  | "within"
  | "leg"
  | "max-time"
  | "cash"
  | "unknown-good"
  | "units"
  | "no-bid"
  | "no-ask"
  | "demand"
  | "supply"
  | "avoid-good"
  | "max-units"
  | "not-on-board"
  | "last-stop"
  | "stay-home"
  | "capacity"
  | "max-volume"
  | "min-capital"
  | "profit"
  | "lap-cargo"
  | "lap-time"
  | "rate"
  | "window"
  | "unknown-contract"
  | "contract-port"
  | "contract-repeat"
  | "contract-ship"
  | "deadline"
  | "undelivered"
  | "required"
  | "ships";

export interface Violation {
  rule: Rule;
  /** In a fleet: the ship that breaks it, unless the fleet as a whole does. */
  ship?: string;
  /** Index into the plan's stops, or `null` where the voyage as a whole is at fault. */
  stop: number | null;
  /** The breach in words, with its figures. */
  message: string;
}

/** Sorted by stop, with those of the whole voyage last. */
export function inStopOrder(violations: Violation[]): Violation[] {
  return violations.sort((a, b) => (a.stop ?? Number.MAX_VALUE) - (b.stop ?? Number.MAX_VALUE));
}
