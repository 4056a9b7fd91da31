// Compiles only while each type of version 0.1.0 keeps its fields, and none of them changes its type or becomes optional.
import type * as Now from "dutch-trader";
import type * as Then from "./released/types.js";

/** With every field required, at any depth, so that an optional one cannot vanish unseen. */
export type Whole<T> = T extends AbortSignal | Uint8Array | ((...args: never) => unknown)
  ? T
  : { [Field in keyof T]-?: Whole<T[Field]> };
export type Holds<Narrow extends Wide, Wide> = [Narrow, Wide];

/** What the library gives today, an old program can read. */
export type Readable = [
  Holds<[Now.AcoParameters, Whole<Now.AcoParameters>], [Then.AcoParameters, Whole<Then.AcoParameters>]>,
  Holds<[Now.AverseOptions, Whole<Now.AverseOptions>], [Then.AverseOptions, Whole<Then.AverseOptions>]>,
  Holds<[Now.AverseResult, Whole<Now.AverseResult>], [Then.AverseResult, Whole<Then.AverseResult>]>,
  Holds<[Now.CompeteOptions, Whole<Now.CompeteOptions>], [Then.CompeteOptions, Whole<Then.CompeteOptions>]>,
  Holds<[Now.Competition, Whole<Now.Competition>], [Then.Competition, Whole<Then.Competition>]>,
  Holds<[Now.Explanation, Whole<Now.Explanation>], [Then.Explanation, Whole<Then.Explanation>]>,
  Holds<[Now.GaBeamParameters, Whole<Now.GaBeamParameters>], [Then.GaBeamParameters, Whole<Then.GaBeamParameters>]>,
  Holds<[Now.GenerateOptions, Whole<Now.GenerateOptions>], [Then.GenerateOptions, Whole<Then.GenerateOptions>]>,
  Holds<[Now.Good, Whole<Now.Good>], [Then.Good, Whole<Then.Good>]>,
  Holds<[Now.GreedyParameters, Whole<Now.GreedyParameters>], [Then.GreedyParameters, Whole<Then.GreedyParameters>]>,
  Holds<[Now.Instance, Whole<Now.Instance>], [Then.Instance, Whole<Then.Instance>]>,
  Holds<[Now.LoadOptions, Whole<Now.LoadOptions>], [Then.LoadOptions, Whole<Then.LoadOptions>]>,
  Holds<[Now.LoggedStop, Whole<Now.LoggedStop>], [Then.LoggedStop, Whole<Then.LoggedStop>]>,
  Holds<[Now.Merchant, Whole<Now.Merchant>], [Then.Merchant, Whole<Then.Merchant>]>,
  Holds<[Now.NewsEvent, Whole<Now.NewsEvent>], [Then.NewsEvent, Whole<Then.NewsEvent>]>,
  Holds<[Now.Overrides, Whole<Now.Overrides>], [Then.Overrides, Whole<Then.Overrides>]>,
  Holds<[Now.Plan, Whole<Now.Plan>], [Then.Plan, Whole<Then.Plan>]>,
  Holds<[Now.Policy, Whole<Now.Policy>], [Then.Policy, Whole<Then.Policy>]>,
  Holds<[Now.Port, Whole<Now.Port>], [Then.Port, Whole<Then.Port>]>,
  Holds<[Now.Progress, Whole<Now.Progress>], [Then.Progress, Whole<Then.Progress>]>,
  Holds<[Now.Quote, Whole<Now.Quote>], [Then.Quote, Whole<Then.Quote>]>,
  Holds<[Now.ReadOptions, Whole<Now.ReadOptions>], [Then.ReadOptions, Whole<Then.ReadOptions>]>,
  Holds<[Now.ReplanOptions, Whole<Now.ReplanOptions>], [Then.ReplanOptions, Whole<Then.ReplanOptions>]>,
  Holds<[Now.Replanning, Whole<Now.Replanning>], [Then.Replanning, Whole<Then.Replanning>]>,
  Holds<[Now.Result, Whole<Now.Result>], [Then.Result, Whole<Then.Result>]>,
  Holds<[Now.Scenario, Whole<Now.Scenario>], [Then.Scenario, Whole<Then.Scenario>]>,
  Holds<[Now.SimulateOptions, Whole<Now.SimulateOptions>], [Then.SimulateOptions, Whole<Then.SimulateOptions>]>,
  Holds<[Now.Simulation, Whole<Now.Simulation>], [Then.Simulation, Whole<Then.Simulation>]>,
  Holds<[Now.SolveOptions, Whole<Now.SolveOptions>], [Then.SolveOptions, Whole<Then.SolveOptions>]>,
  Holds<[Now.Solver, Whole<Now.Solver>], [Then.Solver, Whole<Then.Solver>]>,
  Holds<[Now.SolverContext, Whole<Now.SolverContext>], [Then.SolverContext, Whole<Then.SolverContext>]>,
  Holds<[Now.SourceFile, Whole<Now.SourceFile>], [Then.SourceFile, Whole<Then.SourceFile>]>,
  Holds<[Now.Stop, Whole<Now.Stop>], [Then.Stop, Whole<Then.Stop>]>,
  Holds<[Now.Travel, Whole<Now.Travel>], [Then.Travel, Whole<Then.Travel>]>,
  Holds<[Now.Uncertainty, Whole<Now.Uncertainty>], [Then.Uncertainty, Whole<Then.Uncertainty>]>,
  Holds<[Now.Verdict, Whole<Now.Verdict>], [Then.Verdict, Whole<Then.Verdict>]>,
  Holds<[Now.Violation, Whole<Now.Violation>], [Then.Violation, Whole<Then.Violation>]>,
  Holds<[Now.Voyage, Whole<Now.Voyage>], [Then.Voyage, Whole<Then.Voyage>]>,
];

/** What an old program makes, the library takes. */
export type Accepted = [
  Holds<Then.AcoParameters, Now.AcoParameters>,
  Holds<Then.AverseOptions, Now.AverseOptions>,
  Holds<Then.AverseResult, Now.AverseResult>,
  Holds<Then.CompeteOptions, Now.CompeteOptions>,
  Holds<Then.Family, Now.Family>,
  Holds<Then.GaBeamParameters, Now.GaBeamParameters>,
  Holds<Then.GenerateOptions, Now.GenerateOptions>,
  Holds<Then.Good, Now.Good>,
  Holds<Then.GreedyParameters, Now.GreedyParameters>,
  Holds<Then.Instance, Now.Instance>,
  Holds<Then.LoadOptions, Now.LoadOptions>,
  Holds<Then.LoggedStop, Now.LoggedStop>,
  Holds<Then.Merchant, Now.Merchant>,
  Holds<Then.NewsEvent, Now.NewsEvent>,
  Holds<Then.Overrides, Now.Overrides>,
  Holds<Then.Plan, Now.Plan>,
  Holds<Then.Policy, Now.Policy>,
  Holds<Then.Port, Now.Port>,
  Holds<Then.Quote, Now.Quote>,
  Holds<Then.ReadOptions, Now.ReadOptions>,
  Holds<Then.ReplanOptions, Now.ReplanOptions>,
  Holds<Then.Result, Now.Result>,
  Holds<Then.Rule, Now.Rule>,
  Holds<Then.Scenario, Now.Scenario>,
  Holds<Then.SimulateOptions, Now.SimulateOptions>,
  Holds<Then.SolveOptions, Now.SolveOptions>,
  Holds<Then.Solver, Now.Solver>,
  Holds<Then.SourceFile, Now.SourceFile>,
  Holds<Then.Stop, Now.Stop>,
  Holds<Then.Travel, Now.Travel>,
  Holds<Then.Uncertainty, Now.Uncertainty>,
  Holds<Then.Voyage, Now.Voyage>,
];
