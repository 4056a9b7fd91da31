import { InputError } from "../../input-error.js";
import type { Instance, Port } from "../../instance.js";
import { foldName } from "../../names.js";
import { listed, quoted, unknownName } from "../../wording.js";
import { PASSAGES } from "./passages.js";
import { MOST_KM_FROM_SEA, seaNear } from "./routes.js";
import { metresBetween, vectorOf } from "./sphere.js";

const SUSPECT_KM_FROM_SEA = 100;

/** Checks that `bySea` has ports on a coast, and that the closed passages exist. */
export function checkSea({ travel: { bySea, closedPassages = [] }, ports }: Instance): void {
  if (!bySea) {
    if (closedPassages.length === 0) return;
    throw new InputError("travel.closedPassages", "applies only with bySea. Add that, or leave it out.");
  }
  const stranger = closedPassages.find((name) => !Object.hasOwn(PASSAGES, foldName(name)));
  if (stranger !== undefined)
    throw new InputError("travel.closedPassages", unknownName("passage", stranger, Object.keys(PASSAGES)));
  if (ports[0].lat === undefined)
    throw new InputError("travel.bySea", "needs lat and lon, and the ports have x and y. Leave it out, or give those.");
  const [inland, ...others] = ports.filter((port) => kmFromSea(port) === Infinity);
  if (!inland) return;
  const alike = others.length > 0 ? `, like ${listed(others.map(({ name }) => quoted(name)))}` : "";
  throw new InputError(
    `ports[${ports.indexOf(inland)}] (${quoted(inland.name)})`,
    `is more than ${MOST_KM_FROM_SEA} km from the open sea${alike}. Check lat and lon, remove the port, or leave out bySea.`,
  );
}

/** A warning that names the ports whose ways by sea begin with a long stretch over land, if there are any. */
export function inlandPorts({ travel, ports }: Instance): string[] {
  const cases = (travel.bySea ? ports : []).flatMap((port) => {
    const km = kmFromSea(port);
    return km > SUSPECT_KM_FROM_SEA ? `${quoted(port.name)} is ${Math.round(km)} km from the sea` : [];
  });
  return cases.length === 0
    ? []
    : [`${listed(cases, 3)}. That stretch counts as a straight line. Is lat or lon wrong?`];
}

function kmFromSea({ lat = 0, lon = 0 }: Port): number {
  const [water] = seaNear([lat, lon]);
  return water ? metresBetween(vectorOf([lat, lon]), vectorOf(water)) / 1000 : Infinity;
}
