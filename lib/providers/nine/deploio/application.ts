import { application } from "@/forms/deploio/application";
import { withoutCredentials } from "@/forms/deploio/git-url";
import { textAt } from "@/forms/loose-spec";
import { equal, type Slot } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import type { Driver } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { objectDriver } from "../object-driver";
import { APPLICATION, forProvider } from "../objects";
import {
  credentialsIn,
  removeCredentials,
  secretNamedBy,
  withCredentials,
  withReference,
  writeCredentials,
} from "./git-secret";
import { observeApplication } from "./observe";
import { sensitiveValues, settingsOf, storedSettings } from "./settings";

export function applicationDriver(api: Api): Driver {
  const driver = objectDriver(api, {
    type: APPLICATION,
    shape: application.shape,
    toSpec: (object) =>
      withCredentials(api, object.metadata.name, settingsOf(object)),
    toStored: (spec, name) => storedSettings(withReference(spec, name)),
    secretsIn: (spec) => [
      ...sensitiveValues(spec),
      ...Object.values(credentialsIn(spec) ?? {}),
    ],
    hint: (object) =>
      withoutCredentials(textAt(forProvider(object).git, "url")),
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

/** It would be read back as credentials, not as the reference that was written. */
function refuseOwnSecret(name: string, live: Slot, wanted: Slot) {
  if (secretNamedBy(wanted) !== name || secretNamedBy(live) === name) return;
  throw new ProviderError(
    "refused",
    `The Secret ${literal(name)} is where this application's own git credentials go. Enter them, or name another Secret.`,
  );
}
