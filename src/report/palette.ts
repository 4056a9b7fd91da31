/** Okabe and Ito's colours, which readers with the common kinds of colour blindness can tell apart. */
export const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c"] as const;

const GOLDEN_ANGLE = 137.5;

/** By a ship's place in the fleet. Past the palette's colours, each hue is far from the last few. */
export function shipColour(ship: number): string {
  return ship < PALETTE.length - 1 ? PALETTE[ship] : `hsl(${(ship * GOLDEN_ANGLE) % 360} 55% ${[38, 58][ship % 2]}%)`;
}
