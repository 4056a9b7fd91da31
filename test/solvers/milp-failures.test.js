import { afterEach, expect, test, vi } from "vitest";
import { twoPorts } from "../support/instances.js";

const OPTIONS = { solver: "milp", iterations: 1000 };
const instance = twoPorts({ capital: 300 });
const { load } = vi.hoisted(() => ({ load: vi.fn() }));
vi.mock("highs", () => ({ default: load }));

const { default: loadHighs } = await vi.importActual("highs");
const highs = await loadHighs();
const { InputError, solve } = await import("../../src/index.js");
const { solveOn } = await import("../../src/solvers/entry/solve.js");

/** HiGHS, with the next model's work replaced. Only an abort or a failed load makes the solver load it again. */
const withModel = vi.fn((...given) => highs.withModel(...given));
load.mockResolvedValue({ constants: highs.constants, withModel });

afterEach(() => {
  vi.clearAllMocks();
  vi.restoreAllMocks();
});

test("without highs.wasm, milp is an error and no plan", async () => {
  load.mockRejectedValueOnce(new WebAssembly.RuntimeError("Aborted(ENOENT)"));
  const error = await solve(instance, OPTIONS).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/cannot load highs\.wasm \(Aborted\(ENOENT\)\)/);
});

test("when HiGHS aborts, it is loaded anew and runs again", async () => {
  withModel.mockImplementationOnce(() => {
    throw new WebAssembly.RuntimeError("Aborted()");
  });
  expect(await solve(instance, OPTIONS)).toMatchObject({ status: "optimal", profit: 15 });
  expect(load).toHaveBeenCalledTimes(2);
});

test("a claim that a short search refutes is not believed", async () => {
  withModel.mockImplementationOnce((data, use) =>
    highs.withModel({ ...data, colUpper: data.colUpper.map(() => 0) }, use),
  );
  expect(await solve(instance, OPTIONS)).toMatchObject({ status: "optimal", profit: 15 });
  expect(withModel).toHaveBeenCalledTimes(2);
});

test("under an iteration limit alone, a thread that stalls is cut off", async () => {
  const realNow = performance.now.bind(performance);
  let skipped = 0;
  vi.spyOn(performance, "now").mockImplementation(() => realNow() + skipped);
  const close = vi.fn();
  const ask = () => {
    skipped += 60_000;
    return new Promise(() => {});
  };
  const platform = { threads: 1, pause: async () => {}, startThread: () => ({ ask, close }) };
  expect(await solveOn(platform, instance, OPTIONS)).toMatchObject({ status: "feasible", profit: 0 });
  expect(close).toHaveBeenCalledTimes(2);
});
