/** Okabe and Ito's colours, which readers with the common kinds of colour blindness can tell apart. */
export const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c"] as const;
