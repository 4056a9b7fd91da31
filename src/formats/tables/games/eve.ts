// EVE Online: the client's market logs, and the orders and contracts of its public API, ESI.
import { textOf } from "../grid/cell.js";
import type { Game, GameTable } from "./game.js";

const ORDERS = { caveat: "A buy order is filled only at its own station, whatever its range." };

export const EVE: Game = {
  exports: [
    {
      ...ORDERS,
      name: "EVE Online (market log)",
      signature: ["price", "volRemaining", "typeID", "bid", "stationID"],
      columns: { side: "bid", system: "solarSystemID", region: "regionID" },
    },
    {
      ...ORDERS,
      name: "EVE Online (ESI orders)",
      signature: ["price", "volume_remain", "type_id", "is_buy_order", "location_id"],
      columns: {},
    },
    {
      name: "EVE Online (ESI contracts)",
      table: "contracts",
      signature: ["contract_id", "type", "issuer_id or date_issued or days_to_complete"],
      columns: { from: "start_location_id", to: "end_location_id" },
      unused: ["title"],
      caveat: "Its volumes count against --max-volume. The days to complete a contract, and its expiry, are not kept.",
      mend: keepOpenCouriers,
    },
  ],
};

/** Only a character's own list has a status. */
function keepOpenCouriers(table: GameTable): void {
  for (const [header, value] of Object.entries({ type: "courier", status: "outstanding" })) {
    const isWanted = table.columnCalled(header)?.memoized((cell) => textOf(cell).toLowerCase() === value);
    if (isWanted) table.keepRows(isWanted, `their ${header} is not ${value}`, "omitAndWarn");
  }
}
