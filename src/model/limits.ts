export const MOST_PORTS = 5000;
export const MOST_GOODS = 2000;
export const MOST_MARKET_ROWS = 1_000_000;
