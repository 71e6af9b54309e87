import * as z from "zod";
import { networks, type List } from "../lists";
import { accounts } from "./accounts";

export const subAccounts: List = async (api) =>
  (await accounts(api))
    .filter(({ type }) => type !== "main")
    .map(({ username }) => ({ value: username }));

const service = z.object({
  uuid: z.string(),
  name: z.string().optional(),
  region: z.string().optional(),
});

/** What there is of a target type. Other types are typed in. */
export const permissionTargets: List = async (api, { type }) => {
  if (type === "network") return networks(api, {});
  if (type !== "object_storage") return [];

  const purpose = "list the object storages";
  const services = await api.all(
    { path: ["object-storage-2"], purpose },
    service,
  );
  return services.map(({ uuid, name = uuid, region }) => ({
    value: uuid,
    label: name,
    ...(region && { hint: region }),
  }));
};
