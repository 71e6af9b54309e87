import * as z from "zod";
import {
  bodyOf,
  found,
  noContent,
  ok,
  Refusal,
  route,
  type Route,
  type Routed,
} from "../route";
import { policyArn, policyNamed } from "./policies";
import { remove, type Service, type Store } from "./store";

/** A user or a group. */
interface Holder {
  policies: string[];
}

export function attachmentsAnswer(service: Service, { policies }: Holder) {
  return policies.map((name) => ({
    arn: policyArn(service, policyNamed(service, name)),
    name,
  }));
}

/** As IAM does. No source says whether UpCloud detaches them itself. */
export function refuseWhileAttached({ policies }: Holder) {
  if (policies.length === 0) return;
  throw new Refusal(409, "IN_USE", "Detach its policies first.");
}

export function attachmentRoutes(
  store: Store,
  holderPath: string,
  holderOf: (request: Routed) => Holder,
): Route[] {
  const path = `${holderPath}/policies`;
  return [
    route("GET", path, (request) =>
      ok(attachmentsAnswer(store.serviceOf(request), holderOf(request))),
    ),

    route("POST", path, (request) => {
      const { policies } = holderOf(request);
      const { name } = bodyOf(request, z.strictObject({ name: z.string() }));
      policyNamed(store.writable(request), name);
      if (!policies.includes(name)) policies.push(name);
      return noContent();
    }),

    route("DELETE", `${path}/:policy`, (request) => {
      store.writable(request);
      const { policies } = holderOf(request);
      const name = request.param("policy");
      remove(policies, found(policies.find((other) => other === name)));
      return noContent();
    }),
  ];
}
