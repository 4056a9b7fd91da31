// A generational genetic algorithm over orders of ports, whose trades come from a beam search.

import { Random } from "../../../math/random.js";
import type { GaBeamParameters } from "../../interface/classic-parameters.js";
import type { Run } from "../../run/run.js";
import { type PartialVoyage, VoyageBuilder } from "./partial-voyage.js";
import { TradeBeam } from "./trade-beam.js";

const DEFAULTS = { population: 50, beamWidth: 5, crossover: 0.8, mutation: 0.2, tournament: 3, elites: 2 };
const DEFAULT_GENERATIONS = 100;
const MOST_REMEMBERED_ROUTES = 100_000;
/** Of two routes, one that cannot be paid for always loses. */
const DEBT_PENALTY = 1e9;

/** An order of the nodes that can be called at, and of an end mark, the next number. The route takes those that fit, up to the mark. */
type Genes = readonly number[];

interface Individual {
  readonly genes: Genes;
  readonly fitness: number;
}

export async function gaBeam(run: Run): Promise<void> {
  const parameters = { ...DEFAULTS, ...run.options.gaBeam };
  const generations = Math.min(
    parameters.generations ?? run.iterations ?? DEFAULT_GENERATIONS,
    run.iterations ?? Infinity,
  );
  const builder = new VoyageBuilder(run, "ga-beam");
  const unbegun = await builder.begin();
  if (!unbegun) return;
  const breeder = new Breeder(builder.lastCall + 1, parameters, new Random(run.seed));
  const fitnessOf = fitnessFunction(run, builder, unbegun, parameters.beamWidth);
  const rated = (genes: Genes): Individual => ({ genes, fitness: fitnessOf(genes) });

  let population: Individual[] = [];
  for (let generation = 0; generation <= generations; generation++) {
    const next = population
      .sort((a, b) => b.fitness - a.fitness || 0)
      .slice(0, Math.min(parameters.elites, parameters.population - 1));
    while (next.length < parameters.population) {
      const child = generation === 0 ? { genes: breeder.randomGenes() } : breeder.child(population);
      let individual = "fitness" in child ? child : rated(child.genes);
      // Copies would soon be all that is left, so one is mutated once more.
      if (next.some(({ fitness }) => fitness === individual.fitness))
        individual = rated(breeder.mutated(individual.genes));
      next.push(individual);
      // On a tiny instance, reading the clock would take longer than making a child.
      if (run.problem.nodeCount < 10 && next.length < parameters.population) continue;
      if (run.shouldStop()) return;
      if (run.isPauseDue) await run.pause();
    }
    population = next;
  }
}

/** Decodes genes, trades on the route and offers the result. A route met before is not traded again. */
function fitnessFunction(
  run: Run,
  builder: VoyageBuilder,
  unbegun: PartialVoyage,
  beamWidth: number,
): (genes: Genes) => number {
  const { problem } = run;
  const beam = new TradeBeam(problem, beamWidth);
  const known = new Map<string, number>();
  const remembered = (key: string, compute: () => number): number => {
    const fitness = known.get(key) ?? compute();
    if (known.size < MOST_REMEMBERED_ROUTES) known.set(key, fitness);
    return fitness;
  };
  const trade = (route: number[]): number => {
    const solution = beam.trade(route);
    if (solution.debt === 0) run.offerSolution(solution);
    return solution.profit - DEBT_PENALTY * solution.debt;
  };
  const decodeAndTrade = (genes: Genes): number => {
    const routes = builder.wholeRoutes(decode(genes, builder, unbegun, problem.required));
    return Math.max(...routes.map((route) => remembered(`route ${route}`, () => trade(route))));
  };
  return (genes) =>
    genes.length < 10 ? remembered(String.fromCharCode(...genes), () => decodeAndTrade(genes)) : decodeAndTrade(genes);
}

function decode(genes: Genes, builder: VoyageBuilder, unbegun: PartialVoyage, required: Int32Array): PartialVoyage {
  let [voyage, isPastMark] = [unbegun, false];
  for (const gene of genes) {
    // The mark counts only once there is a voyage, and does not hold back required ports.
    if (gene > builder.lastCall) isPastMark = true;
    else if (!isPastMark || voyage === unbegun || required[gene]) voyage = builder.extend(voyage, gene) ?? voyage;
  }
  return voyage;
}

class Breeder {
  private readonly isTaken: Uint8Array;

  constructor(
    private readonly geneCount: number,
    private readonly parameters: Required<Omit<GaBeamParameters, "generations">>,
    private readonly random: Random,
  ) {
    this.isTaken = new Uint8Array(geneCount + 1);
  }

  randomGenes(): Genes {
    const genes: number[] = [];
    for (let gene = 1; gene <= this.geneCount; gene++) genes.splice(this.random.below(gene), 0, gene);
    return genes;
  }

  /** A parent itself, with its fitness, if neither crossover nor mutation happens. */
  child(population: readonly Individual[]): Individual | { genes: Genes } {
    const { random, parameters } = this;
    const mother = this.select(population);
    const crosses = random.next() < parameters.crossover;
    const mutates = random.next() < parameters.mutation;
    if (!crosses && !mutates) return mother;
    const genes = crosses ? this.orderedCrossover(mother.genes, this.select(population).genes) : mother.genes;
    return { genes: mutates ? this.mutated(genes) : genes };
  }

  mutated(genes: Genes): Genes {
    const [one, other] = [this.random.below(genes.length), this.random.below(genes.length)];
    const swapped = [...genes];
    swapped[one] = genes[other];
    swapped[other] = genes[one];
    return swapped;
  }

  private select(population: readonly Individual[]): Individual {
    let winner = population[this.random.below(population.length)];
    for (let round = 1; round < this.parameters.tournament; round++) {
      const rival = population[this.random.below(population.length)];
      if (rival.fitness > winner.fitness) winner = rival;
    }
    return winner;
  }

  /** A stretch of the mother stays in place, and the other places are filled in the father's order. */
  private orderedCrossover(mother: Genes, father: Genes): number[] {
    const { isTaken, random } = this;
    const [one, other] = [random.below(mother.length), random.below(mother.length)];
    const [first, last] = [Math.min(one, other), Math.max(one, other)];
    for (let place = 0; place < mother.length; place++)
      isTaken[mother[place]] = Number(place >= first && place <= last);
    const genes = [...mother];
    let place = 0;
    for (const node of father) {
      if (isTaken[node]) continue;
      if (place === first) place = last + 1;
      genes[place++] = node;
    }
    return genes;
  }
}
