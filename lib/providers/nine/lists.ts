import { textAt } from "@/forms/loose-spec";
import type { Option } from "@/lib/schema/field";
import type { Api } from "./api";
import { BUCKET_USER, forProvider, isBeingDeleted } from "./objects";

type List = (api: Api, query: Record<string, string>) => Promise<Option[]>;

async function bucketUsers(api: Api): Promise<Option[]> {
  return (await api.list(BUCKET_USER))
    .filter((user) => !isBeingDeleted(user))
    .map((user) => ({
      value: user.metadata.name,
      hint: textAt(forProvider(user), "location"),
    }));
}

/** Keyed by the `lists` of the connection form. */
export const lists = new Map<string, List>([["bucket-users", bucketUsers]]);
