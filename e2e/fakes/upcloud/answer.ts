import { randomUUID } from "node:crypto";
import { signedIn, type Core } from "./account";
import {
  invalid,
  notFound,
  Refusal,
  type Reply,
  type Route,
  type UpcloudRequest,
} from "./route";

const JSON_TYPE = /^application\/json(;|$)/;

/** The products that answer with problem documents. */
const NEWER_PRODUCTS = /^\/(file-storage|object-storage-2|load-balancer)\b/;

export function answer(
  core: Core,
  routes: Route[],
  request: UpcloudRequest,
): Reply {
  try {
    return dispatch(core, routes, request);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return refusalReply(request, error);
  }
}

function dispatch(core: Core, routes: Route[], request: UpcloudRequest) {
  const { headers, body } = request;
  const user = signedIn(core, headers.authorization)?.username;
  if (user === undefined) {
    const message = "Authentication failed using the given credentials.";
    throw new Refusal(401, "AUTHENTICATION_FAILED", message);
  }
  if (!JSON_TYPE.test(headers.accept ?? "")) {
    throw new Refusal(406, "NOT_ACCEPTABLE", "Only JSON is served.");
  }
  if (body !== undefined && !JSON_TYPE.test(headers["content-type"] ?? "")) {
    throw new Refusal(415, "CONTENT_TYPE_INVALID", "Only JSON is accepted.");
  }
  if (typeof body === "string") {
    throw invalid({ name: "body", reason: "Must be a JSON object." });
  }

  const segments = request.path.split("/");
  const fitting = routes.filter(({ pattern }) => {
    const wanted = pattern.split("/");
    return (
      wanted.length === segments.length &&
      wanted.every((part, i) => part.startsWith(":") || part === segments[i])
    );
  });
  if (fitting.length === 0) throw notFound();
  const chosen = fitting.find(({ method }) => method === request.method);
  if (!chosen) throw new Refusal(405, "METHOD_NOT_ALLOWED", "Not allowed.");

  const param = (name: string) => {
    const segment = segments[chosen.pattern.split("/").indexOf(`:${name}`)];
    if (segment === undefined) throw new Error(`The route has no :${name}.`);
    return decodeURIComponent(segment);
  };
  return chosen.handle({ ...request, user, param });
}

export function refusalReply(
  { path }: UpcloudRequest,
  { status, code, message, params }: Refusal,
): Reply {
  if (!NEWER_PRODUCTS.test(path)) {
    const error = { error_code: code, error_message: message };
    return { status, body: { error } };
  }
  return {
    status,
    headers: { "content-type": "application/problem+json" },
    body: {
      type: `https://developers.upcloud.com/1.3/errors#ERROR_${code}`,
      title: message,
      status,
      correlation_id: randomUUID(),
      ...(params.length > 0 && { invalid_params: params }),
    },
  };
}
