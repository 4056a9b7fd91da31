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

/** Stops from text such as "Ayr+5 Oban-5 Ayr": each port, with the tea that is sold and then bought there. */
export function teaStops(text) {
  return text.split(" ").map((stop) => {
    const [, port, sold, bought] = /^(\w+)(?:-(\d+))?(?:\+(\d+))?$/.exec(stop);
    return { port, sell: sold ? { tea: Number(sold) } : {}, buy: bought ? { tea: Number(bought) } : {} };
  });
}
