import { describe, expect, test } from "vitest";
import { inspectInput } from "../../src/formats/inspect.js";
import { csvOf } from "../../src/formats/tables/csv.js";
import { workbookOf } from "../../src/formats/tables/workbook.js";
import { tablesOf } from "../../src/formats/tables/write-tables.js";
import { parseInstance } from "../../src/index.js";
import { filesOf, read, SAVINGS, workbook } from "../support/tables.js";

const market = "port,good,price\nÅrhus,tea,1\nOslo,tea,2\nRiga,tea,3";
const windowsOf = ({ instance }) => instance.ports.map(({ windows }) => windows);

describe.each(Object.entries(SAVINGS))("tables of rules %s", (_, save) => {
  test("give one instance", async () => {
    const { instance } = await read({
      market,
      windows: save("Port,Opens,Closes,Every\nÅrhus,06:30,10:00,24\nOslo,22:00,06:00,daily\nOslo,40.5,,"),
      contracts: save(
        "Job,Origin,Destination,Pay,Weight,Deadline,Ships\nwool,Århus,Oslo,90.5,4,18:30,Anna\nhides,Oslo,Riga,70,2.5,,",
      ),
      fleet: save("Ship,Capacity,Start,Start time,Cargo\nAnna,12.5,Århus,06:00,tea=2\nBerta,,,,"),
    });
    expect(windowsOf({ instance })).toEqual([
      [{ from: 6.5, to: 10, every: 24 }],
      [{ from: 22, to: 30, every: 24 }, { from: 40.5 }],
      undefined,
    ]);
    expect(instance.contracts).toEqual([
      { name: "wool", from: "Århus", to: "Oslo", reward: 90.5, weight: 4, unloadBy: 18.5, ships: { Anna: {} } },
      { name: "hides", from: "Oslo", to: "Riga", reward: 70, weight: 2.5 },
    ]);
    expect(instance.fleet).toEqual([
      { name: "Anna", capacity: 12.5, start: "Århus", startTime: 6, cargo: { tea: 2 } },
      { name: "Berta" },
    ]);
  });
});

test("a fence round a fleet is no ship", async () =>
  expect((await read({ market, fleet: "```csv\nship,capacity\nAnna,5\n```" })).instance.fleet).toHaveLength(1));

describe("windows", () => {
  test("are read from a workbook's times, as is the start time", async () => {
    const at = (hours) => [hours / 24, "h:mm"];
    const { instance } = await read(
      workbook({
        market: { rows: market.split("\n").map((line) => line.split(",")) },
        windows: {
          rows: [
            ["port", "from", "to", "every"],
            ["Oslo", at(22), at(6), 24],
          ],
        },
        voyage: {
          rows: [
            ["setting", "value"],
            ["start time", at(6.5)],
          ],
        },
      }),
    );
    expect([instance.ports[1].windows, instance.voyage.startTime]).toEqual([[{ from: 22, to: 30, every: 24 }], 6.5]);
  });

  test("in the ports' own table hold every day", async () =>
    expect(
      windowsOf(await read({ market, ports: "port,opens,closes\nÅrhus,9 am,5:30 PM\nOslo,,\nRiga,closed," })),
    ).toEqual([[{ from: 9, to: 17.5, every: 24 }], undefined, []]));

  test("without a period open once, with a warning", async () =>
    expect((await read({ market, windows: "port,from,to\nOslo,06:00,10:00" })).said).toContain("opens only once"));
});

describe("contracts", () => {
  const jobs = "pickup,delivery,pay,due\nA,B,50,9\nA,B,60,\nB,C,70,12";

  test("alone name their ports, and are named by them", async () => {
    const { instance } = await read({ jobs });
    expect(instance.goods).toEqual([]);
    expect(instance.contracts.map(({ name, unloadBy }) => [name, unloadBy])).toEqual([
      ["A to B", 9],
      ["A to B (2)", undefined],
      ["B to C", 12],
    ]);
  });

  test.each([
    { legs: "from,to,time\nA,B,1\nB,C,2" },
    { roads: "from,to,time\nA,B,1\nB,Fork,2\nFork,C,1" },
    { ports: "port,x,y\nA,0,0\nB,1,0\nC,2,0" },
  ])("go with a map, and may not leave it: %#", async (map) => {
    expect((await read({ jobs, ...map })).instance.ports.map(({ name }) => name)).toEqual(["A", "B", "C"]);
    await expect(read({ jobs: `${jobs}\nA,Z,1,`, ...map })).rejects.toThrow(
      'row 5, column "delivery": unknown port "Z"',
    );
  });

  test("with dates need the day on which the clock begins", async () => {
    const contracts = "from,to,reward,ready,deadline\nA,B,5,2024-05-02 06:30,2024-05-03";
    await expect(read({ contracts })).rejects.toMatchObject({ remedies: [{ firstDay: "2024-05-02" }] });
    expect((await read({ contracts }, { firstDay: "2024-05-01" })).instance.contracts[0]).toMatchObject({
      loadFrom: 30.5,
      unloadBy: 72,
    });
  });

  test("of EVE's public API are those for couriers", async () => {
    const listed = (contract_id, type, start_location_id, end_location_id) => ({
      collateral: 900,
      contract_id,
      date_expired: "2024-06-01T00:00:00Z",
      date_issued: "2024-05-01T00:00:00Z",
      days_to_complete: 3,
      end_location_id,
      issuer_corporation_id: 2,
      issuer_id: 1,
      price: 0,
      reward: 40,
      start_location_id,
      title: "",
      type,
      volume: 12.5,
    });
    const page = [
      listed(7, "courier", 60001, 1022734985679),
      listed(8, "item_exchange", 60001, 60002),
      listed(9, "courier", 60001, 60001),
    ];
    const { instance, said } = await read({ "10000002.json": JSON.stringify(page) });
    expect(instance.contracts).toEqual([
      { name: "7", from: "60001", to: "1022734985679", reward: 40, volume: 12.5, collateral: 900 },
    ]);
    expect(said).toMatch(/--max-volume.*type is not courier.*end where they begin/s);

    const pages = { "1.json": JSON.stringify(page), "2.json": JSON.stringify([listed(10, "courier", 60002, 60001)]) };
    const beside = { market: "port,good,price\n60001,ore,1\n60002,ore,2", lanes: "from,to\n60001,60002" };
    expect((await read(pages)).instance.contracts.map(({ name }) => name)).toEqual(["7", "10"]);
    expect((await read({ ...pages, ...beside })).instance.contracts.map(({ name }) => name)).toEqual(["10"]);
  });
});

test("a ship's own speed applies to legs given by their distance", async () => {
  const { instance } = await read({
    market: "port,good,price\nA,tea,1\nB,tea,2",
    legs: "from,to,distance\nA,B,12\nB,A,12",
    fleet: "ship,speed\nAnna,4\nBerta,",
    voyage: "setting,value\nspeed,2",
  });
  expect([instance.travel.time[0][1], instance.fleet[0].travel.time[0][1], instance.fleet[1].travel]).toEqual([
    6,
    3,
    undefined,
  ]);
});

test.each([
  [{ windows: "port,from,to\nOslo,22:00,06:00" }, 'row 2, column "to": is 6, before the window begins at 22'],
  [{ windows: "port,from,to,every\nOslo,10,6,24" }, 'row 2, column "to": is 6, before'],
  [{ windows: "port,from,to,every\nOslo,6,,24" }, 'row 2, column "to": is empty'],
  [{ windows: "port,from,to\nOslo,dawn,6" }, 'row 2, column "from": expected a number'],
  [{ windows: "port,from,to\nOsl,1,6" }, 'row 2, column "port": unknown port "Osl". Did you mean "Oslo"?'],
  [{ contracts: "origin,destination,pay\nOslo,oslo,5" }, 'contracts.csv: row 2, column "destination"'],
  [{ contracts: "from,to,pay\nOslo,Riga," }, 'row 2, column "pay": is empty'],
  [{ contracts: "from,to,pay,earliest delivery,due\nOslo,Riga,5,9,8" }, 'row 2, column "due"'],
  [{ contracts: "name,from,to,pay\na,Oslo,Riga,5\na,Riga,Oslo,5" }, 'row 3, column "name": an earlier contract'],
  [{ contracts: "from,to,pay,ships\nOslo,Riga,5,Anna" }, 'column "ships": names a ship, and there is no fleet'],
  [{ contracts: "from,to,pay,ships\nOslo,Riga,5,Ana", fleet: "ship\nAnna" }, 'column "ships": unknown ship "Ana"'],
  [{ fleet: "ship,capacity\nAnna,5\nAnna,6" }, 'row 3, column "ship": an earlier ship'],
  [{ fleet: "ship,capacity\nAnna,-5" }, 'row 2, column "capacity": is -5'],
  [{ fleet: "ship,max stops\nAnna,1.5" }, 'row 2, column "max stops"'],
  [{ fleet: "ship,start\nAnna,Rome" }, 'row 2, column "start": unknown port "Rome"'],
])("a fault is placed in its cell: %#", (tables, message) =>
  expect(read({ market, ...tables })).rejects.toThrow(message),
);

describe("an instance reads back unchanged", () => {
  const lane = (from, to, time) => ({ from, to, time });
  const TRAVELS = {
    rates: [{ speed: 2 }, { speed: 3, costPerDistance: 0.5 }],
    matrices: [
      {
        time: [
          [0, 1, 2],
          [1, 0, null],
          [2, 3, 0],
        ],
        cost: [
          [0, 5, 5],
          [5, 0, null],
          [5, 5, 0],
        ],
      },
      {
        time: [
          [0, 4, 4],
          [4, 0, null],
          [4, 4, 0],
        ],
      },
    ],
    lanes: [{ lanes: [lane("A", "B", 1), lane("B", "A, B", 2)] }, { lanes: [lane("A", "A, B", 7)] }],
  };

  test.each(Object.entries(TRAVELS))(
    "with windows, contracts and a fleet that travels by %s",
    async (_, [travel, own]) => {
      const instance = parseInstance({
        version: 1,
        voyage: { capital: 50, capacity: 9, startTime: 6.5, avoidGoods: ["tea"], end: "North" },
        travel,
        goods: [{ name: "tea" }, { name: "rum" }],
        ports: [
          {
            name: "A",
            x: 0,
            y: 0,
            system: "Sol",
            region: "North",
            windows: [{ to: 5 }, { from: 22, to: 30, every: 24 }],
            market: { tea: { ask: 1 } },
          },
          { name: "B", x: 1, y: 0, region: "North", windows: [], market: {} },
          { name: "A, B", x: 2, y: 0, market: {} },
        ],
        contracts: [
          {
            name: "=wool",
            from: "A",
            to: "B",
            reward: 9,
            weight: 1,
            volume: 2,
            collateral: 3,
            required: true,
            loadFrom: 1,
            loadBy: 2,
            loadTime: 3,
            unloadFrom: 4,
            unloadBy: 5,
            unloadTime: 6,
          },
          { name: "7", from: "B", to: "A", reward: 0, ships: { Anna: {}, "Berta, Jr": { reward: 4, loadTime: 9 } } },
          { name: "nobody's", from: "B", to: "A", reward: 1, ships: {} },
        ],
        fleet: [
          { name: "Anna", capacity: 20, start: "*", cargo: { tea: 2, rum: 1 }, avoidGoods: [], travel: own },
          { name: "Berta, Jr", start: "A, B", end: "A, B", avoid: ["A", "B"] },
          { name: "Clara" },
        ],
      });
      const tables = tablesOf(instance);
      const folder = Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, csvOf(rows)]));
      for (const files of [folder, { "book.xlsx": workbookOf(tables) }])
        expect((await read(files, { overrides: {} })).instance).toEqual(instance);
    },
  );
});

test("an inspection counts them, and asks for no means that every ship has", async () => {
  const files = filesOf({
    a: market,
    b: "port,from,to\nOslo,1,2",
    c: "from,to,reward\nOslo,Riga,5",
    d: "ship,capacity\nAnna,3\nBerta,4",
  });
  expect(await inspectInput("folder", files)).toMatchObject({
    counts: { windows: 1, contracts: 1, ships: 2 },
    missing: ["capital"],
  });
});
