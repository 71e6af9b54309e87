import { textAt } from "@/forms/loose-spec";
import { nineBucketUserForm } from "@/forms/nine-bucket-user";
import { rolesOf } from "@/forms/nine-bucket/permissions";
import { withMember, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Credentials } from "@/lib/providers/credentials";
import type { ObservedTable } from "@/lib/providers/observation";
import type { Driver } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { objectDriver } from "../object-driver";
import {
  atProvider,
  BUCKET,
  BUCKET_USER,
  forProvider,
  isBeingDeleted,
  type NineObject,
} from "../objects";
import { readSecret } from "../secrets";

/** A reset is an action, so the flag that asks for one is no part of a spec. */
const settingsIn = (values: JsonObject) =>
  withMember(values, "resetCredentials", undefined);

const isResetting = (user: NineObject) =>
  forProvider(user).resetCredentials === true ||
  atProvider(user).resettingCredentials === true;

export function bucketUserDriver(api: Api): Driver {
  const driver = objectDriver(api, {
    type: BUCKET_USER,
    shape: nineBucketUserForm.root.shape,
    toSpec: (user) => settingsIn(forProvider(user)),
    toStored: settingsIn,
    hint: (user) => textAt(forProvider(user), "location"),

    // Without this, Nine puts the keys nowhere. The name is nctl's.
    alongside: (name) => ({
      writeConnectionSecretToRef: {
        name: `bucketuser-${name}`,
        namespace: api.project,
      },
    }),

    async observe(user, { state }) {
      const resetting = isResetting(user) && !isBeingDeleted(user);
      const label = "Resetting its keys";
      return {
        state: resetting ? { phase: "working", label } : state,
        tables: [await roleTable(api, user.metadata.name)],
      };
    },
  });
  return { ...driver, credentials: credentialsOf(api) };
}

async function roleTable(api: Api, user: string): Promise<ObservedTable> {
  const buckets = await api.list(BUCKET);
  return {
    id: "buckets",
    title: "Buckets that it may use",
    columns: ["Bucket", "Role"],
    rows: buckets.flatMap((bucket) => {
      const role = rolesOf(forProvider(bucket)).get(user);
      return role ? [[literal(bucket.metadata.name), literal(role)]] : [];
    }),
    emptyText: "None yet. Give it a role under a bucket's Permissions.",
  };
}

function credentialsOf(api: Api): Credentials {
  /** Keys that cannot be read afterwards are not worth resetting either. */
  async function find(name: string) {
    const user = await api.get(BUCKET_USER, name);
    if (!user || isBeingDeleted(user)) {
      const message = `Nine no longer has the bucket user ${literal(name)}. Create it again, or stop managing it.`;
      throw new ProviderError("refused", message);
    }
    const reference = user.spec.writeConnectionSecretToRef;
    const secret = textAt(reference, "name");
    const project = textAt(reference, "namespace") || api.project;
    if (secret && project === api.project) return { user, secret };
    const message = `Nine keeps the keys of ${literal(name)} in no Secret of this project. Set its ${literal("spec.writeConnectionSecretToRef")} at Nine, or create another user here.`;
    throw new ProviderError("refused", message);
  }

  return {
    async reveal(name) {
      const { user, secret } = await find(name);
      const { s3_access_key: accessKeyId, s3_secret_key: secretAccessKey } =
        (await readSecret(api, secret)) ?? {};
      if (!accessKeyId || !secretAccessKey) return undefined;
      return { accessKeyId, secretAccessKey, resetting: isResetting(user) };
    },

    async reset(name) {
      const { user } = await find(name);
      if (isResetting(user)) return;
      const spec = { forProvider: { resetCredentials: true } };
      await api.patch(BUCKET_USER, user, { spec });
    },
  };
}
