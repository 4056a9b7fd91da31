import northSea from "../../examples/north-sea.json" with { type: "json" };
import paperMedium from "../../examples/paper/medium.json" with { type: "json" };
import spice from "../../examples/spice.json" with { type: "json" };
import { generate } from "../../src/generate/generate.js";
import type { Instance } from "../../src/model/instance.js";
import type { Source } from "./work.js";

export const EXAMPLES: Record<string, [title: string, make: () => unknown]> = {
  spice: ["Spice trade (invented prices)", () => spice],
  fleet: ["A fleet, with contracts and opening hours", () => northSea],
  paper: ["The paper's medium instance", () => ({ ...paperMedium, voyage: { ...paperMedium.voyage, visitAll: true } })],
  spatial: ["60 ports, long hauls", () => generate({ family: "spatial", ports: 60, goods: 10, seed: 2 })],
  lumpy: ["20 ports, little cash", () => generate({ family: "lumpy", ports: 20, goods: 8, seed: 4 })],
  large: ["500 ports", () => generate({ family: "spatial", ports: 500, goods: 30 })],
};

export function exampleSource(example: string): Source {
  const [name, make] = EXAMPLES[example];
  return { name, instance: make() as Instance, warnings: [] };
}

export const isExample = (source: Source): boolean => Object.values(EXAMPLES).some(([name]) => name === source.name);
