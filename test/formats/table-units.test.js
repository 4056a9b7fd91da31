import { describe, expect, test } from "vitest";
import { read, readAsAdvised } from "../support/tables.js";

const market = "port,good,price\nOslo,tea,1\nRiga,tea,2";
const voyageWith = (...rows) => ["setting,value", ...rows].join("\n");
const contractWith = (headers, cells) => `from,to,reward,${headers}\nOslo,Riga,5,${cells}`;

describe("declared units", () => {
  test("apply to times of day, periods and dates", async () => {
    const { instance } = await read(
      {
        market,
        voyage: voyageWith("start time,18:00", "units,time=min", "max time,600"),
        windows: "port,from,to,every\nOslo,21:00,03:00,daily",
        contracts: contractWith("deadline", "2024-05-02 01:00"),
      },
      { firstDay: "2024-05-01" },
    );
    expect(instance.voyage).toMatchObject({ startTime: 1080, maxTime: 600 });
    expect(instance.ports[0].windows).toEqual([{ from: 1260, to: 1620, every: 1440 }]);
    expect(instance.contracts[0].unloadBy).toBe(1500);
  });

  test("may come from the overrides", async () => {
    const overrides = { capital: 1, capacity: 1, units: { time: "days" } };
    const { instance } = await read({ market, ports: "port,opens,closes\nOslo,06:00,12:00\nRiga,," }, { overrides });
    expect(instance.ports[0].windows).toEqual([{ from: 0.25, to: 0.5, every: 1 }]);
  });

  test("apply to a header's unit, but not twice to a time of day", async () => {
    const { instance } = await read({
      voyage: voyageWith("units,time=h", "units,weight=t"),
      contracts: contractWith("weight (kg),load time (min),unload time (min)", "700,45,0:30"),
    });
    expect(instance.contracts[0]).toMatchObject({ weight: 0.7, loadTime: 0.75, unloadTime: 0.5 });
  });
});

test.each([
  [{ contracts: contractWith("load time (min)", "45") }, '"load time (min)" was not converted. If any other time'],
  [{ contracts: contractWith("weight (bales)", "4"), voyage: voyageWith("units,weight=t") }, 'not converted to "t"'],
  [{ contracts: contractWith("due", "06:30"), voyage: voyageWith("units,time=turns") }, 'read as 6.5 "turns"'],
  [{ windows: "port,from,to,every\nOslo,0700,0900,24" }, 'row 2, column "to": the window from 700 to 900 is longer'],
  [{ contracts: contractWith("pickup time", "4") }, '"pickup time" could be one of loadFrom, loadBy, loadTime'],
])("a doubtful reading gets a warning: %#", async (tables, warning) =>
  expect((await read({ market, ...tables })).said).toContain(warning),
);

test.each([
  { contracts: contractWith("weight", "4 t") },
  { contracts: contractWith("collateral", "high") },
  { goods: "good,weight\ntea,2 kg" },
])("nobody is advised to ignore a rule: %#", async (tables) => {
  const error = await read({ market, ...tables }).catch((error) => error);
  expect(error.message).toContain("plain number");
  expect(error.remedies ?? []).toEqual([]);
});

test("a port that opens and has no closing time closes at midnight", async () => {
  const { instance, said } = await read({ market, ports: "port,opens,closes\nOslo,21:00,\nRiga,,16:00" });
  expect(instance.ports.map(({ windows }) => windows)).toEqual([
    [{ from: 21, to: 24, every: 24 }],
    [{ to: 16, every: 24 }],
  ]);
  expect(said).toContain("close at midnight");
});

test("a start that only the lanes name needs a ports table", async () => {
  const tables = {
    contracts: contractWith("weight", "1"),
    lanes: "from,to,time\nYard,Oslo,1\nOslo,Riga,1",
    voyage: voyageWith("start,Yard"),
  };
  await expect(read(tables)).rejects.toThrow(/"Yard" is a waypoint.*ports table/);
  expect((await read({ ...tables, ports: "port\nYard\nOslo\nRiga" })).instance.voyage.start).toBe("Yard");
});

test("a time may name its day as the itinerary does", async () =>
  expect((await read({ contracts: contractWith("due", "03:30+2") })).instance.contracts[0].unloadBy).toBe(51.5));

test("the first day that is advised leaves a deadline after the start", async () => {
  const tables = { contracts: contractWith("due", "2024-05-02 03:00"), voyage: voyageWith("start time,19:00") };
  expect((await readAsAdvised(tables)).instance.contracts[0].unloadBy).toBe(27);
});

test("a usual header given as a field leads to that field", () =>
  expect(read({ contracts: contractWith("latest", "4") }, { columns: { deadline: "latest" } })).rejects.toThrow(
    'Did you mean "unloadBy"?',
  ));
