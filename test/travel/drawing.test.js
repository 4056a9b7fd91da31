import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { geographyOf } from "../../src/report/page/geography.js";
import { stillMap } from "../../src/report/page/map.js";
import { forSeeds } from "../support/arbitraries.js";
import { Dice } from "../support/dice.js";
import { ROOT } from "../support/instances.js";

const example = (name) => JSON.parse(readFileSync(`${ROOT}examples/${name}.json`, "utf8"));
const drawn = async (instance, route) =>
  stillMap({ instance, geography: await geographyOf(instance), route }, 760, 460).text;
const pointsIn = (path) => [...path.matchAll(/(-?[\d.]+) (-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function legsIn(svg) {
  const legs = svg.matchAll(/class="leg" data-stop="([^"]+)"><path class="line" d="([^"]+)"/g);
  return [...legs].map(([, stops, path]) => ({ stops, lines: path.split("M").slice(1).map(pointsIn) }));
}

function portsIn(svg) {
  const ports = svg.matchAll(/class="port [^"]*" transform="translate\(([^)]+)\)"[^>]*><title>([^,<]+)/g);
  return Object.fromEntries([...ports].map(([, at, name]) => [name, pointsIn(at)[0]]));
}

test("a leg by sea is drawn round the Cape", async () => {
  const svg = await drawn(example("spice"), ["Amsterdam", "Goa"]);
  const southmost = Math.max(...legsIn(svg)[0].lines[0].map(([, y]) => y));
  expect(southmost).toBeGreaterThan(portsIn(svg)["Cape Town"][1]);
});

test("a voyage round the world leaves the map at one edge, and comes back at the other", async () => {
  const ports = [
    ["Lisbon", 38.7, -9.1],
    ["Colón", 9.4, -79.9],
    ["Manila", 14.6, 121],
    ["Aden", 12.8, 45],
  ].map(([name, lat, lon]) => ({ name, lat, lon }));
  const svg = await drawn(
    { ports, voyage: {}, travel: { bySea: true } },
    [...ports, ports[0]].map(({ name }) => name),
  );
  const cut = legsIn(svg).filter(({ lines }) => lines.length > 1);
  expect(cut).toHaveLength(1);
  const [leaves, returns] = [cut[0].lines[0].at(-1), cut[0].lines[1][0]];
  expect(Math.abs(leaves[0] - returns[0])).toBeGreaterThan(600);
  expect(leaves[1]).toBeCloseTo(returns[1], 0);
});

test("the date line does not cut a map of the Pacific", async () => {
  const ports = [
    { name: "Suva", lat: -18.1, lon: 178.4 },
    { name: "Callao", lat: -12.05, lon: -77.15 },
  ];
  const svg = await drawn({ ports, voyage: {}, travel: { bySea: true } }, ["Suva", "Callao"]);
  expect(legsIn(svg)[0].lines).toHaveLength(1);
  expect(portsIn(svg).Suva[0]).toBeLessThan(portsIn(svg).Callao[0]);
});

test("a shuttle shows each direction once, with its count, the places passed and each port's stops", async () => {
  const svg = await drawn(example("roads"), ["Mill", "Town", "Mill", "Town", "Mill"]);
  const [out, back] = legsIn(svg);
  expect([out.stops, back.stops]).toEqual(["1 3", "2 4"]);
  expect(apart(out.lines[0][1], back.lines[0][1])).toBeCloseTo(5, 0);
  for (const text of [">×2<", ">0, 2<", ">1, 3<", "Bridge, passed"]) expect(svg).toContain(text);
  expect(svg).not.toContain("Pass, passed");
});

test("a label is anchored nearer to its own port than to any other, or has a leader line from it", async () => {
  let leaders = 0;
  await forSeeds(20, async (seed) => {
    const dice = new Dice(seed);
    const ports = Array.from({ length: 25 }, (_, port) => ({
      name: `Port ${port}`,
      x: dice.next() ** 2,
      y: dice.next() ** 2,
    }));
    const svg = await drawn(
      { ports, voyage: {}, travel: {} },
      ports.slice(0, 10).map(({ name }) => name),
    );
    const at = portsIn(svg);
    const labels = [
      ...svg.matchAll(/(?:"leader" d="([^"]+)"\/>)?<text class="label[^"]*" x="(.+?)" y="(.+?)".*?>(.+?)</g),
    ];
    expect(labels.length).toBeGreaterThanOrEqual(10);
    for (const [, leader, x, y, name] of labels) {
      const away = (port) => apart(at[port], [Number(x), y - 4]);
      if (leader) expect(apart(at[name], pointsIn(leader)[0])).toBeLessThan(13);
      else expect(Object.keys(at).sort((a, b) => away(a) - away(b))[0]).toBe(name);
      leaders += Number(leader !== undefined);
    }
  });
  expect(leaders).toBeGreaterThan(0);
});
