import { found, ok, route, type Route } from "../route";

const EUROPE = ["de-fra1", "fi-hel1", "fi-hel2", "se-sto1"];

function region(name: string, primary_zone: string, zones: string[]) {
  return {
    name,
    primary_zone,
    allow_new: true,
    zones: zones.map((name) => ({ name })),
  };
}

export type Region = ReturnType<typeof region>;

export function createRegions(): Region[] {
  return [
    region("apac-1", "sg-sin1", ["sg-sin1"]),
    region("europe-1", "fi-hel2", EUROPE),
    region("europe-2", "de-fra1", EUROPE),
    region("europe-3", "se-sto1", EUROPE),
    region("us-1", "us-chi1", ["us-chi1"]),
  ];
}

export function regionRoutes(regions: Region[]): Route[] {
  const path = "/object-storage-2/regions";
  return [
    route("GET", path, () => ok(regions)),
    route("GET", `${path}/:name`, ({ param }) =>
      ok(found(regions.find(({ name }) => name === param("name")))),
    ),
  ];
}
