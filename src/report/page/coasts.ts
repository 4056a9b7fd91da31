import { type GeoProjection, geoPath } from "d3-geo";
import { feature, mesh } from "topojson-client";

type Topology = Parameters<typeof feature>[0];
type Countries = NonNullable<Parameters<typeof mesh>[1]>;

export interface Coasts {
  readonly land: string;
  readonly borders: string;
}

/** Natural Earth's land and borders as SVG paths: coarse for a wide view, finer for a region. */
export async function coastsOn(projection: GeoProjection, isRegion: boolean): Promise<Coasts> {
  const atlas = await (isRegion ? import("world-atlas/countries-50m.json") : import("world-atlas/countries-110m.json"));
  const topology = atlas.default as unknown as Topology;
  const path = geoPath(projection).digits(1);
  const borders = mesh(topology, topology.objects.countries as Countries, (one, other) => one !== other);
  return { land: path(feature(topology, topology.objects.land)) ?? "", borders: path(borders) ?? "" };
}
