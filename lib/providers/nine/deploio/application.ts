import { application } from "@/forms/deploio/application";
import {
  credentialsInAddress,
  withoutCredentials,
} from "@/forms/deploio/git-url";
import { rowsAt, textAt } from "@/forms/loose-spec";
import { equal, isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Driver } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { objectDriver } from "../object-driver";
import { APPLICATION, atProvider, forProvider } from "../objects";
import {
  credentialsIn,
  removeCredentials,
  secretNamedBy,
  withCredentials,
  withReference,
  writeCredentials,
} from "./git-secret";
import { applicationInheritance } from "./inheritance";
import { observeApplication } from "./observe";
import { sensitiveValues, settingsOf, storedSettings } from "./settings";

export function applicationDriver(api: Api): Driver {
  const driver = objectDriver(api, {
    type: APPLICATION,
    shape: application.shape,
    toSpec: (object) =>
      withCredentials(
        api,
        object.metadata.name,
        withPlainAddress(settingsOf(object)),
      ),
    toStored: (spec, name) => storedSettings(withReference(spec, name)),
    secretsIn: (spec) => [
      ...sensitiveValues(spec),
      ...Object.values(credentialsIn(spec) ?? {}),
      ...credentialsInAddress(textAt(spec.git, "url")),
    ],
    hint: (object) =>
      withoutCredentials(textAt(forProvider(object).git, "url")),
    facts: (object) => ({ url: rowsAt(atProvider(object), "defaultURLs")[0] }),
    observe: (object, health) => observeApplication(api, object, health),

    async writeCompanion(name, { from, to }, object) {
      const wanted = credentialsIn(to);
      if (equal(wanted, credentialsIn(from))) return;
      const inUse = secretNamedBy(object && forProvider(object)) === name;
      if (wanted) return writeCredentials(api, name, wanted, inUse);
      // Credentials that are in use stay until the application has let go of them.
      const takingBack = !inUse || secretNamedBy(to) === name;
      if (!to || takingBack) await removeCredentials(api, name);
    },
  });

  return {
    ...driver,
    inheritance: () => applicationInheritance(api),

    plan(name, live, wanted) {
      refuseOwnSecret(name, live, wanted);
      return driver.plan(name, live, wanted);
    },

    async run(name, step) {
      await driver.run(name, step);
      const { from, to } = step;
      if (to && credentialsIn(from) && !credentialsIn(to)) {
        await removeCredentials(api, name);
      }
    },
  };
}

/** Credentials in the address stay at Nine alone: no patch has an unedited one. */
function withPlainAddress(spec: JsonObject): JsonObject {
  const { git } = spec;
  if (!isObject(git) || typeof git.url !== "string") return spec;
  return { ...spec, git: { ...git, url: withoutCredentials(git.url) } };
}

/** It would be read back as credentials, not as the reference that was written. */
function refuseOwnSecret(name: string, live: Slot, wanted: Slot) {
  if (secretNamedBy(wanted) !== name || secretNamedBy(live) === name) return;
  throw new ProviderError(
    "refused",
    `The Secret ${literal(name)} is where this application's own git credentials go. Enter them, or name another Secret.`,
  );
}
