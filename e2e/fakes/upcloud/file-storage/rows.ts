import type * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  invalid,
  noContent,
  ok,
  route,
  type Route,
  type Routed,
} from "../route";
import type { Service } from "./service";

interface Rows<Row> {
  /** The list's pattern. One row is at `/:param` below it. */
  pattern: string;
  param: string;
  /** The first addresses a row. Each is unique. */
  keys: [keyof Row & string, ...(keyof Row & string)[]];
  max: number;
  creation: z.ZodType<Row>;
  change: z.ZodType<Partial<Row>>;
  serviceOf(request: Routed): Service;
  rowsOf(request: Routed): Row[];
  /** Checks and completes a row before it is stored. */
  accept?(row: Row, service: Service): Row;
  /** In place of taking it out of the list. */
  remove?(row: Row): void;
}

/** The five routes that networks, shares, ACL entries and labels all have. */
export function rowRoutes<Row extends object>(list: Rows<Row>): Route[] {
  const { pattern, param, keys, serviceOf, rowsOf } = list;
  const one = `${pattern}/:${param}`;
  const rowOf = (request: Routed) =>
    found(rowsOf(request).find((row) => row[keys[0]] === request.param(param)));

  function accepted(request: Routed, row: Row, replaced?: Row) {
    const others = rowsOf(request).filter((other) => other !== replaced);
    const taken = keys.find((key) => others.some((r) => r[key] === row[key]));
    if (taken) throw duplicate(taken);
    if (others.length >= list.max) {
      throw invalid({ name: param, reason: `At most ${list.max} may exist.` });
    }
    const service = serviceOf(request);
    const result = list.accept?.(row, service) ?? row;
    service.changed();
    return result;
  }

  return [
    route("GET", pattern, (request) => ok(rowsOf(request))),
    route("GET", one, (request) => ok(rowOf(request))),

    route("POST", pattern, (request) => {
      const row = accepted(request, bodyOf(request, list.creation));
      rowsOf(request).push(row);
      return created(row);
    }),

    route("PATCH", one, (request) => {
      const row = rowOf(request);
      const edited = { ...row, ...bodyOf(request, list.change) };
      return ok(Object.assign(row, accepted(request, edited, row)));
    }),

    route("DELETE", one, (request) => {
      const [rows, row] = [rowsOf(request), rowOf(request)];
      if (list.remove) list.remove(row);
      else rows.splice(rows.indexOf(row), 1);
      serviceOf(request).changed();
      return noContent();
    }),
  ];
}
