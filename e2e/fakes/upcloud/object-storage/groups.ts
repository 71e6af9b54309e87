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
import { attachmentRoutes, refuseWhileAttached } from "./attachments";
import {
  arnOf,
  BASE,
  remove,
  type Group,
  type Service,
  type Store,
} from "./store";
import { userNamed } from "./users";

const groupSchema = z.strictObject({ name: z.string().min(1).max(128) });

function groupAnswer(service: Service, { name, created_at }: Group) {
  return { arn: arnOf(service, `group/${name}`), name, created_at };
}

export function createGroup(store: Store, service: Service, body: unknown) {
  const { name } = bodyOf({ body }, groupSchema);
  if (service.groups.some((g) => g.name === name)) throw duplicate("name");
  const created_at = store.now();
  const group: Group = { name, created_at, policies: [], members: [] };
  service.groups.push(group);
  return group;
}

export function groupRoutes(store: Store): Route[] {
  const all = `${BASE}/:id/groups`;
  const one = `${all}/:group`;

  function groupOf(request: Routed): Group {
    const { groups } = store.serviceOf(request);
    return found(groups.find(({ name }) => name === request.param("group")));
  }

  function membershipOf(request: Routed) {
    const user = userNamed(store.writable(request), request.param("user"));
    return { members: groupOf(request).members, username: user.username };
  }

  return [
    route("GET", all, (request) => {
      const service = store.serviceOf(request);
      return ok(service.groups.map((group) => groupAnswer(service, group)));
    }),

    route("POST", all, (request) => {
      const service = store.writable(request);
      const group = createGroup(store, service, request.body);
      return created(groupAnswer(service, group));
    }),

    route("GET", one, (request) =>
      ok(groupAnswer(store.serviceOf(request), groupOf(request))),
    ),

    route("DELETE", one, (request) => {
      const group = groupOf(request);
      refuseWhileAttached(group);
      remove(store.writable(request).groups, group);
      return noContent();
    }),

    route("POST", `${one}/users/:user`, (request) => {
      bodyOf(request, z.undefined());
      const { members, username } = membershipOf(request);
      if (!members.includes(username)) members.push(username);
      return noContent();
    }),

    route("DELETE", `${one}/users/:user`, (request) => {
      const { members, username } = membershipOf(request);
      remove(members, found(members.find((other) => other === username)));
      return noContent();
    }),

    ...attachmentRoutes(store, one, groupOf),
  ];
}
