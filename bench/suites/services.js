/** Tables like a service's: skewed, with long and non-ASCII strings, full-width ids, JSON text, arrays and NULLs. */
import { againstDuckDb } from "../measure.js";
import { eventTables } from "../tables/events.js";
import { parcelTables } from "../tables/parcels.js";
import { webTables } from "../tables/web.js";
import { EVENT_QUERIES } from "./event-queries.js";
import { PARCEL_QUERIES } from "./parcel-queries.js";
import { WEB_QUERIES } from "./web-queries.js";

export const web = againstDuckDb({
  title: "Web logs",
  threads: 2,
  makeTables: webTables,
  queries: WEB_QUERIES,
});

export const events = againstDuckDb({
  title: "Product events",
  threads: 2,
  makeTables: eventTables,
  queries: EVENT_QUERIES,
});

export const parcels = againstDuckDb({
  title: "Parcels",
  threads: 2,
  makeTables: parcelTables,
  queries: PARCEL_QUERIES,
});
