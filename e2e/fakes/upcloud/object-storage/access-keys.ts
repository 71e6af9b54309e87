import { randomBytes } from "node:crypto";
import * as z from "zod";
import {
  bodyOf,
  created,
  found,
  noContent,
  ok,
  Refusal,
  route,
  type Route,
  type Routed,
} from "../route";
import {
  remove,
  type AccessKey,
  type Service,
  type Store,
  type User,
} from "./store";

const NEVER_USED = "0001-01-01T00:00:00Z";

const editSchema = z.strictObject({ status: z.enum(["Active", "Inactive"]) });

/** Only the answer to its creation has the secret. */
export function keyAnswer({ secret_access_key, ...key }: AccessKey) {
  return key;
}

function refuseThirdActive({ access_keys }: User) {
  if (access_keys.filter(({ status }) => status === "Active").length < 2)
    return;
  const message = "A user may have at most two active access keys.";
  throw new Refusal(409, "LIMIT_EXCEEDED", message);
}

export function createKey(store: Store, service: Service, user: User) {
  refuseThirdActive(user);
  const created_at = store.now();
  const key: AccessKey = {
    access_key_id: `AKIA${randomBytes(8).toString("hex").toUpperCase()}`,
    secret_access_key: randomBytes(30).toString("base64"),
    status: "Active",
    created_at,
    // Reads give the time of creation for a key that was never used.
    last_used_at: created_at,
  };
  user.access_keys.push(key);
  store.announce({ type: "created", service, username: user.username, key });
  return key;
}

export function accessKeyRoutes(
  store: Store,
  userPath: string,
  userOf: (request: Routed) => User,
): Route[] {
  const all = `${userPath}/access-keys`;
  const one = `${all}/:key`;

  function keyOf(request: Routed) {
    const id = request.param("key");
    const keys = userOf(request).access_keys;
    return found(keys.find(({ access_key_id }) => access_key_id === id));
  }

  return [
    route("GET", all, (request) =>
      ok(userOf(request).access_keys.map(keyAnswer)),
    ),
    route("GET", one, (request) => ok(keyAnswer(keyOf(request)))),

    route("POST", all, (request) => {
      bodyOf(request, z.strictObject({}));
      const key = createKey(store, store.writable(request), userOf(request));
      return created({ ...key, last_used_at: NEVER_USED });
    }),

    route("PATCH", one, (request) => {
      const service = store.writable(request);
      const [user, key] = [userOf(request), keyOf(request)];
      const { status } = bodyOf(request, editSchema);
      if (status === "Active" && key.status !== status) refuseThirdActive(user);
      key.status = status;
      store.announce({
        type: "changed",
        service,
        username: user.username,
        key,
      });
      return ok(keyAnswer(key));
    }),

    route("DELETE", one, (request) => {
      const service = store.writable(request);
      const [user, key] = [userOf(request), keyOf(request)];
      remove(user.access_keys, key);
      store.announce({
        type: "deleted",
        service,
        username: user.username,
        key,
      });
      return noContent();
    }),
  ];
}
