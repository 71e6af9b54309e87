import * as z from "zod";
import { NINE_API, type NineSettings } from "@/forms/connections/nine";
import type { JsonObject } from "@/lib/patch/json";
import { guardedRequest, type Network, type Reply } from "../network/request";
import { ProviderError } from "../provider-error";
import { readAnswer } from "./answers";
import { explain, isAbsence, notNine, type Attempt } from "./failure";
import {
  objectSchema,
  refuseObjectName,
  type NineObject,
  type ObjectType,
} from "./objects";
import { organizationIn } from "./organization";
import { tokensFor } from "./tokens";

/** One project's objects. `secrets` are values that no error may repeat. */
export interface Api {
  project: string;
  /** Its name is also the default project's. Nothing if it cannot be told. */
  organization(): Promise<string | undefined>;
  /** Another project's objects, as far as the same credentials reach them. */
  inProject(project: string): Api;
  /** Nothing if there is no such object. */
  get(type: ObjectType, name: string): Promise<NineObject | undefined>;
  list(type: ObjectType, labelSelector?: string): Promise<NineObject[]>;
  create(
    type: ObjectType,
    name: string,
    content: JsonObject & { metadata?: JsonObject },
    secrets?: string[],
  ): Promise<NineObject>;
  /** A merge patch, which fails as `stale` if `seen` has changed since. */
  patch(
    type: ObjectType,
    seen: NineObject,
    patch: JsonObject & { metadata?: JsonObject },
    secrets?: string[],
  ): Promise<NineObject>;
  /** An object that is missing already is fine. */
  remove(type: ObjectType, name: string): Promise<void>;
}

interface Call extends Pick<Attempt, "method" | "type" | "name"> {
  query?: Record<string, string>;
  body?: JsonObject;
  secrets?: string[];
}

const PAGE_SIZE = 250;
const MAX_PAGES = 400;
const MAX_RESTARTS = 2;

/** Otherwise a setting that Nine does not know is dropped in silence. */
const STRICT = { fieldValidation: "Strict" };

const pageSchema = z.object({
  metadata: z.object({ continue: z.string().nullish() }),
  items: z.array(objectSchema).nullable(),
});

export function createApi(settings: NineSettings, network: Network): Api {
  const { project, baseUrl = NINE_API } = settings;
  const tokens = tokensFor(settings, network);

  function urlOf({ method, type, name, query }: Call): URL {
    const refusal = name !== undefined && refuseObjectName(name);
    if (refusal) throw new ProviderError("refused", refusal);

    const root = type.apiVersion.includes("/") ? "apis" : "api";
    const path = [root, type.apiVersion, "namespaces", project, type.plural];
    if (name !== undefined && method !== "POST") path.push(name);
    const url = new URL(path.join("/"), baseUrl.replace(/\/*$/, "/"));
    url.search = new URLSearchParams(query).toString();
    return url;
  }

  async function send(call: Call, renewed = false): Promise<[Attempt, Reply]> {
    const { method, type, name, secrets = [] } = call;
    const url = urlOf(call);
    const token = await tokens.current();
    const body = call.body && JSON.stringify(call.body);
    const format = method === "PATCH" ? "merge-patch+json" : "json";
    const headers = {
      accept: "application/json",
      authorization: `Bearer ${token}`,
      "user-agent": "formwork",
      ...(body && { "content-type": `application/${format}` }),
    };

    const reply = await guardedRequest({ url, method, headers, body }, network);
    if (reply.status === 401 && tokens.discard(token) && !renewed) {
      return send(call, true);
    }
    return [
      { method, url, type, name, project, secrets: [token, ...secrets] },
      reply,
    ];
  }

  return {
    project,

    organization: async () =>
      settings.organization ?? organizationIn(await tokens.current(), project),

    inProject: (project) => createApi({ ...settings, project }, network),

    async get(type, name) {
      if (refuseObjectName(name)) return undefined;
      const exchange = await send({ method: "GET", type, name });
      return isAbsence(...exchange) ? undefined : read(exchange, objectSchema);
    },

    async list(type, labelSelector) {
      let objects: NineObject[] = [];
      let next = "";
      let restarts = 0;

      for (let pages = 0; pages < MAX_PAGES; pages++) {
        const query = {
          limit: String(PAGE_SIZE),
          ...(labelSelector && { labelSelector }),
          ...(next && { continue: next }),
        };
        const exchange = await send({ method: "GET", type, query });
        if (exchange[1].status === 410 && restarts++ < MAX_RESTARTS) {
          [objects, next] = [[], ""];
          continue;
        }
        const { items, metadata } = read(exchange, pageSchema);
        objects = objects.concat(items ?? []);
        if (!metadata.continue) return objects;
        next = metadata.continue;
      }
      const message = `The list of ${type.noun}s did not end. Check the connection's API address.`;
      throw new ProviderError("host", message);
    },

    async create(type, name, content, secrets) {
      const { apiVersion, kind } = type;
      const metadata = { ...content.metadata, name, namespace: project };
      const body = { apiVersion, kind, ...content, metadata };
      const call = { type, name, body, secrets, query: STRICT };
      return read(await send({ ...call, method: "POST" }), objectSchema);
    },

    async patch(type, seen, patch, secrets) {
      const { name, resourceVersion } = seen.metadata;
      const metadata = { ...patch.metadata, resourceVersion };
      const body = { ...patch, metadata };
      const call = { type, name, body, secrets, query: STRICT };
      return read(await send({ ...call, method: "PATCH" }), objectSchema);
    },

    async remove(type, name) {
      const exchange = await send({ method: "DELETE", type, name });
      // The answer is a Status, or the object while it lingers.
      if (!isAbsence(...exchange)) read(exchange, z.object({}));
    },
  };
}

function read<T>([attempt, reply]: [Attempt, Reply], schema: z.ZodType<T>): T {
  if (reply.status >= 300) throw explain(attempt, reply);
  const answer = readAnswer(reply, schema);
  if (answer === undefined) throw notNine(attempt, reply);
  return answer;
}
