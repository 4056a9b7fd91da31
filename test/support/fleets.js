export const PAIR = [{ name: "Anna" }, { name: "Berta" }];

/** Lisbon sells ten units of pepper at 10 and ten at 40, and Amsterdam pays 60. Sailing is free. */
export const pepperRun = (fleet = PAIR, voyage = {}) => ({
  version: 1,
  voyage: { capital: 600, capacity: 10, ...voyage },
  travel: {},
  goods: [{ name: "pepper" }],
  ports: [
    { name: "Amsterdam", x: 0, y: 0, market: { pepper: { bid: 60 } } },
    { name: "Lisbon", x: 3, y: 4, market: { pepper: { asks: [10, 40].map((price) => ({ price, units: 10 })) } } },
  ],
  fleet,
});

export const fetching = (name, pepper) => ({
  name,
  stops: [{ port: "Amsterdam" }, { port: "Lisbon", buy: { pepper } }, { port: "Amsterdam", sell: { pepper } }],
});
