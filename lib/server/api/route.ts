import * as z from "zod";
import type { Json } from "@/lib/patch/json";
import type { Field } from "@/lib/schema/field";
import { plainMessage } from "@/lib/schema/messages";
import { schemaIssues } from "@/lib/schema/schema-issues";
import { validate } from "@/lib/schema/validate";
import { authenticate } from "../auth/authenticate";
import { requireScope, type Caller, type ScopeNeed } from "../auth/scope";
import { requireNeed, type Need } from "../members/rights";
import { Problem, refuseErrors } from "../problem";
import { enterWorkspace, type Access } from "../workspaces/access";
import { readJson } from "./body";

type Params = Record<string, string>;

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;

export interface Description<
  Query extends z.ZodObject,
  Body extends z.ZodType,
> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  summary: string;
  query?: Query;
  /** A schema, or a form's root field, which brings the form's own messages. */
  body?: Body | Field<Body>;
  /** What the body is, if the handler reads it as bytes of any type. */
  upload?: string;
  /** What a successful answer is, if it is bytes rather than JSON. */
  download?: string;
  /** By status. A plain result is sent with the first. */
  responses: Record<number, z.ZodType | null>;
  /** Request headers that it honours, with what each does. */
  headers?: Record<string, string>;
}

export interface Route extends Description<z.ZodObject, z.ZodType> {
  /** Under its table's root, with {parameters}. */
  path: string;
  audience: "anyone" | "user" | "member";
  serve(request: Request, params: Params): Promise<Response>;
}

/** Routes differ only in who may call them, which is checked before all else. */
function routesFor<Admitted, Needs = never>(
  audience: Route["audience"],
  prefix: string,
  admit: (
    request: Request,
    params: Params,
    route: { reads: boolean; needs?: Needs },
  ) => Promise<Admitted>,
) {
  return <
    Path extends string,
    Query extends z.ZodObject,
    Body extends z.ZodType,
  >({
    path,
    needs,
    handle,
    ...description
  }: Description<Query, Body> & {
    path: Path;
    /** Without it, anyone admitted may GET, and other methods are strict. */
    needs?: Needs;
    handle(
      call: Admitted & {
        request: Request;
        params: ParamsOf<Path>;
        query: z.infer<Query>;
        body: z.infer<Body>;
      },
    ): unknown;
  }): Route => ({
    ...description,
    audience,
    path: prefix + path,
    async serve(request, params) {
      const { method, query, body, responses } = description;
      const check = () =>
        admit(request, params, { reads: method === "GET", needs });
      const admitted = await check();
      const parsed = {
        // The router matched `path`, and what a route declares has been parsed.
        params: params as ParamsOf<Path>,
        query: parseQuery(query ?? NO_QUERY, request) as z.infer<Query>,
        body: (body &&
          parseBody(body, await readJson(request))) as z.infer<Body>,
      };
      // A sender can hold a body back for minutes, and lose rights meanwhile.
      const caller = body ? await check() : admitted;
      const result = await handle({ ...caller, request, ...parsed });
      if (result instanceof Response) return result;
      const status = Number(Object.keys(responses)[0]);
      return status === 204
        ? new Response(null, { status })
        : Response.json(result, { status });
    },
  });
}

export const publicRoute = routesFor("anyone", "", async () => ({}));

export const userRoute = routesFor<{ user: Caller }, ScopeNeed>(
  "user",
  "",
  async ({ headers }, _, { reads, needs }) => {
    const user = await authenticate(headers);
    requireScope(user, needs ?? (reads ? "read" : "instance"));
    return { user };
  },
);

export const workspaceRoute = routesFor<{ access: Access }, Need>(
  "member",
  "/workspaces/{workspace}",
  async ({ headers }, { workspace = "", name }, { reads, needs }) => {
    const access = await enterWorkspace(await authenticate(headers), workspace);
    await requireNeed(access, needs ?? (reads ? "viewer" : "owner"), name);
    return { access };
  },
);

export const flag = z.stringbool().default(false);

const NO_QUERY = z.object({});

function parseQuery(schema: z.ZodObject, request: Request) {
  const { searchParams } = new URL(request.url);
  // `mine=a&mine=b` is `mine=a,b`, and no value silently overrides another.
  const given = Object.fromEntries(
    [...new Set(searchParams.keys())].map((key) => [
      key,
      searchParams.getAll(key).join(),
    ]),
  );
  // A misspelt `dryRun` must not turn a rehearsal into the real thing.
  const strict = request.method === "GET" ? schema : schema.strict();
  const { data, error } = strict.safeParse(given, { error: plainMessage });
  const issue = error?.issues[0];
  if (!issue) return data;
  throw new Problem(
    "bad-request",
    issue.code === "unrecognized_keys"
      ? `There is no query parameter "${issue.keys[0]}". This route takes: ${Object.keys(schema.shape).join(", ") || "none"}.`
      : `Query parameter "${String(issue.path[0])}": ${issue.message}`,
  );
}

function parseBody(body: z.ZodType | Field, value: Json) {
  if ("widget" in body) {
    refuseErrors(validate(body, value, {}));
    return value;
  }
  return parseWith(body, value);
}

/** Refuses with a pointer to each fault. */
export function parseWith<T>(schema: z.ZodType<T>, value: Json): T {
  refuseErrors(schemaIssues(schema, value));
  return schema.parse(value);
}
