/** Three ports on a line, a unit of time apart, that trade tea at the given quotes. */
export function teaCoast(quotes, voyage = {}, tea = {}) {
  return {
    version: 1,
    voyage: { capital: 1000, capacity: 100, ...voyage },
    travel: {},
    goods: [{ name: "tea", ...tea }],
    ports: ["Ayr", "Oban", "Wick"].map((name, x) => ({ name, x, y: 0, market: { tea: quotes[name] ?? {} } })),
  };
}

/** That coast, where Ayr asks 1 and Wick bids 3, with further fields for the instance, its voyage and each port by name. */
export function coastWith({ voyage, Ayr, Oban, Wick, ...fields }) {
  const coast = teaCoast({ Ayr: { ask: 1 }, Wick: { bid: 3 } }, voyage);
  return { ...coast, ports: [Ayr, Oban, Wick].map((port, index) => ({ ...coast.ports[index], ...port })), ...fields };
}

/**
 * Stops from text such as "Ayr+5 Oban-5>mail Ayr<mail": each port, with the tea that is sold there, the contracts that are
 * loaded (>) and unloaded (<), and the tea that is bought.
 */
export function teaStops(text) {
  return text.split(" ").map((stop) => {
    const [, port, sold, handled, bought] = /^(\w+)(?:-(\d+))?([<>][<>\w]+)?(?:\+(\d+))?$/.exec(stop);
    const steps = handled?.match(/[<>]\w+/g).map((step) => ({ [step[0] === ">" ? "load" : "unload"]: step.slice(1) }));
    const trades = { sell: sold ? { tea: Number(sold) } : {}, buy: bought ? { tea: Number(bought) } : {} };
    return { port, ...trades, ...(steps && { contracts: steps }) };
  });
}
