// Random numbers that are looked up by key, not drawn in turn, so that a world is the same whoever asks, in whatever order.

export function keyOf(key: number, part: number): number {
  let mixed = Math.imul(key ^ (key >>> 16), 0x21f0aaad) + Math.imul(part + 1, 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x21f0aaad);
  return mixed ^ (mixed >>> 16);
}

/** In (0, 1). */
export function uniformAt(key: number): number {
  return ((key >>> 0) + 0.5) / 2 ** 32;
}

/** Box and Muller's transform. */
function normalAt(key: number, part: number): number {
  const first = keyOf(key, part);
  return Math.sqrt(-2 * Math.log(uniformAt(first))) * Math.cos(2 * Math.PI * uniformAt(keyOf(first, 0)));
}

/** Prices move in this many steps over a voyage. */
export const TICKS = 128;

/** A standard Brownian motion at `tick / TICKS`, by Lévy's construction: each midpoint is drawn given its two ends. */
export function brownianAt(key: number, tick: number): number {
  const whole = Math.floor(tick / TICKS);
  let before = 0;
  for (let unit = 0; unit < whole; unit++) before += normalAt(key, (unit + 1) * TICKS);
  let at = whole * TICKS;
  let after = tick === at ? before : before + normalAt(key, at + TICKS);
  for (let half = TICKS / 2; at !== tick; half /= 2) {
    const middle = (before + after) / 2 + Math.sqrt(half / (2 * TICKS)) * normalAt(key, at + half);
    if (tick < at + half) {
      after = middle;
    } else {
      before = middle;
      at += half;
    }
  }
  return before;
}
