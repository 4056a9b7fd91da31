import { amount, finite, listOf, optional, shape } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { checkSize } from "../model/travel/checks.js";
import { legMatrix } from "../model/validate.js";

/** The source paper's field names. Its prices are named from the port's side, and indexed by good, then port. */
interface PaperInstance {
  tiempos: (number | null)[][];
  costos: (number | null)[][];
  precios_compra: (number | null)[][];
  precios_venta: (number | null)[][];
  oferta_max: (number | null)[][];
  pesos: number[];
  capacidad_bodega: number;
  capital_inicial: number;
  tiempo_maximo: number;
  umbral_beneficio?: number;
  capital_minimo?: number;
}

const FIELDS = {
  tiempos: legMatrix,
  costos: legMatrix,
  precios_compra: legMatrix,
  precios_venta: legMatrix,
  oferta_max: legMatrix,
  pesos: listOf(amount),
  capacidad_bodega: amount,
  capital_inicial: amount,
  tiempo_maximo: amount,
  umbral_beneficio: optional(finite),
  capital_minimo: optional(amount),
};

export function isPaperForm(data: unknown): boolean {
  return (
    typeof data === "object" &&
    data !== null &&
    !("ports" in data) &&
    Object.keys(FIELDS).some((field) => field in data)
  );
}

export function fromPaperForm(data: unknown): Instance {
  const paper = shape<PaperInstance>(FIELDS)(data, "");
  const portCount = paper.tiempos.length;
  if (portCount === 0) throw new InputError("tiempos", "is empty. Give a row for each port.");
  for (const field of ["tiempos", "costos"] as const) checkSize(paper[field], field, portCount, "port", portCount);
  for (const field of ["precios_compra", "precios_venta", "oferta_max"] as const) {
    checkSize(paper[field], field, paper.pesos.length, "good in pesos", portCount);
  }
  const quotesAt = (port: number) =>
    paper.pesos.map((_, good) => {
      const [ask, bid, supply] = [paper.precios_venta, paper.precios_compra, paper.oferta_max].map(
        (table) => table[good][port] ?? undefined,
      );
      return [String(good), { ask, bid, supply }] as const;
    });
  return {
    version: 1,
    voyage: {
      capital: paper.capital_inicial,
      capacity: paper.capacidad_bodega,
      maxTime: paper.tiempo_maximo,
      minCapital: paper.capital_minimo,
      profitTarget: paper.umbral_beneficio,
    },
    travel: { time: paper.tiempos, cost: paper.costos },
    goods: paper.pesos.map((weight, good) => ({ name: String(good), weight })),
    ports: paper.tiempos.map((_, port) => ({ name: String(port), market: Object.fromEntries(quotesAt(port)) })),
  };
}
