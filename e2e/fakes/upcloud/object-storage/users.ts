import * as z from "zod";
import {
  bodyOf,
  created,
  duplicate,
  found,
  noContent,
  ok,
  route,
  type Route,
  type Routed,
} from "../route";
import { accessKeyRoutes, keyAnswer } from "./access-keys";
import {
  attachmentRoutes,
  attachmentsAnswer,
  refuseWhileAttached,
} from "./attachments";
import {
  arnOf,
  BASE,
  remove,
  type Service,
  type Store,
  type User,
} from "./store";

const userSchema = z.strictObject({
  username: z.string().regex(/^[\w+=,.@-]{1,64}$/),
});

export function userAnswer(service: Service, user: User) {
  return {
    ...user,
    arn: arnOf(service, `user/${user.username}`),
    access_keys: user.access_keys.map(keyAnswer),
    policies: attachmentsAnswer(service, user),
  };
}

export function userNamed({ users }: Service, name: string): User {
  return found(users.find(({ username }) => username === name));
}

export function createUser(store: Store, service: Service, body: unknown) {
  const { username } = bodyOf({ body }, userSchema);
  if (service.users.some((user) => user.username === username)) {
    throw duplicate("username");
  }
  const created_at = store.now();
  const user: User = { username, created_at, access_keys: [], policies: [] };
  service.users.push(user);
  return user;
}

export function userRoutes(store: Store): Route[] {
  const all = `${BASE}/:id/users`;
  const one = `${all}/:user`;
  const userOf = (request: Routed) =>
    userNamed(store.serviceOf(request), request.param("user"));

  return [
    route("GET", all, (request) => {
      const service = store.serviceOf(request);
      return ok(service.users.map((user) => userAnswer(service, user)));
    }),

    route("POST", all, (request) => {
      const service = store.writable(request);
      const user = createUser(store, service, request.body);
      return created(userAnswer(service, user));
    }),

    route("GET", one, (request) =>
      ok(userAnswer(store.serviceOf(request), userOf(request))),
    ),

    route("DELETE", one, (request) => {
      const service = store.writable(request);
      const user = userOf(request);
      const { username } = user;
      refuseWhileAttached(user);
      remove(service.users, user);
      for (const { members } of service.groups) remove(members, username);
      for (const key of user.access_keys) {
        store.announce({ type: "deleted", service, username, key });
      }
      return noContent();
    }),

    ...attachmentRoutes(store, one, userOf),
    ...accessKeyRoutes(store, one, userOf),
  ];
}
