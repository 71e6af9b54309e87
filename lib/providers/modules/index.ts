/** A module from the extensions folder, as a provider like any other. */
import { member, objectFrom, type JsonObject } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { leavesPublicInternet } from "../network/guard";
import type { Client, Provider } from "../provider";
import { ProviderError } from "../provider-error";
import { TEXT } from "./answers";
import { callModule, type Link } from "./call";
import { moduleDriver } from "./driver";
import type { WorkingModule } from "./load";

export function moduleProvider(
  module: WorkingModule,
  report: Link["report"],
): Provider {
  const { name, kinds, onlyUsesRequest, settleTime = 0 } = module.manifest;
  const properties = Object.entries(module.manifest.settings.properties);
  const withDefaults = (given: JsonObject) =>
    objectFrom(
      properties.map(([key, own]) => [key, member(given, key) ?? own.default]),
    );

  return {
    onlyAdministrators: !onlyUsesRequest,

    connect(given, { allowPrivate }) {
      // The module has withdrawn its promise since the connection was made.
      if (!onlyUsesRequest && !allowPrivate) {
        return refusingClient(
          `Connections to ${literal(name)} now need an instance administrator. Ask one to save this connection again.`,
        );
      }
      const settings = withDefaults(given);
      const link = { module, settings, allowPrivate, report };
      return {
        settleTime,
        test: () => callModule(link, { path: ["test"], expected: TEXT }),
        driver(kind, form) {
          const held = Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
          if (held) return moduleDriver(link, form, held);
          const reason = `The provider module ${literal(name)} no longer holds the kind ${literal(kind)}. Ask an administrator to restore it, or stop managing this resource.`;
          return refusingClient(reason).driver(kind, form);
        },
      };
    },

    async needsAdministrator(given) {
      if (!onlyUsesRequest) return true;
      const settings = withDefaults(given);
      const urls = properties
        .filter(([, own]) => own.type === "string" && own.format === "uri")
        .map(([key]) => String(settings[key]))
        .filter((url) => URL.canParse(url));
      const leaving = urls.map((url) => leavesPublicInternet(new URL(url)));
      return (await Promise.all(leaving)).includes(true);
    },
  };
}

/** Fails only when it is used, so that a resource can still be let go of. */
export function refusingClient(reason: string): Client {
  function refuse(): never {
    throw new ProviderError("refused", reason);
  }
  const reject = async () => refuse();
  return {
    settleTime: 0,
    test: reject,
    driver: () => ({
      list: reject,
      read: reject,
      run: reject,
      observe: reject,
      facts: reject,
      plan: refuse,
    }),
  };
}
