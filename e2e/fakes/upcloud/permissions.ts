import * as z from "zod";
import type { Core } from "./account";
import { bodyOf, noContent, ok, Refusal, route, type Routed } from "./route";

const TARGET_TYPES = [
  "server",
  "storage",
  "network",
  "router",
  "object_storage",
  "managed_database",
  "managed_loadbalancer",
  "tag_access",
];

const entrySchema = z.strictObject({
  user: z.string(),
  target_type: z.string(),
  target_identifier: z.string(),
  options: z.record(z.string(), z.unknown()).optional(),
});

export type Entry = z.infer<typeof entrySchema>;

const keyOf = ({ user, target_type, target_identifier }: Entry) =>
  JSON.stringify([user, target_type, target_identifier]);

const refused = (code: string) =>
  new Refusal(400, code, "The attribute has an invalid value.");

export function permissionsPart(core: Core) {
  const entries = new Map<string, Entry>();
  // The documentation lists them, and a recording does not.
  const behaviour = { listsOwnRows: true };
  // What a test seeds counts as something that UpCloud has added since.
  const types = new Set(TARGET_TYPES);
  const laterOptions = new Set<string>();

  function grant(entry: Entry): Entry {
    const kept = entries.get(keyOf(entry))?.options;
    const usual = entry.target_type === "tag_access" && { storage: "no" };
    const options = { ...usual, ...kept, ...entry.options };
    const stored = Object.keys(options).length ? { ...entry, options } : entry;
    entries.set(keyOf(entry), stored);
    return stored;
  }

  function entryIn(request: Routed): Entry {
    if (request.user !== core.main.username) {
      const message = "Only the main account may do this.";
      throw new Refusal(403, "ACTION_FORBIDDEN", message);
    }
    const { permission } = bodyOf(
      request,
      z.strictObject({ permission: entrySchema }),
    );
    const { user, target_type, target_identifier } = permission;

    if (!/^[\w.@-]{1,64}$/.test(user)) throw refused("USER_INVALID");
    if (!core.accounts.some(({ username }) => username === user)) {
      const message = `You have no permission to access the account ${user}.`;
      throw new Refusal(403, "ACCOUNT_FORBIDDEN", message);
    }
    if (!types.has(target_type)) throw refused("TARGET_TYPE_INVALID");
    const identifier =
      target_type === "tag_access" ? z.string().regex(/^[\w-]+$/) : z.guid();
    if (!identifier.or(z.literal("*")).safeParse(target_identifier).success) {
      throw refused("TARGET_IDENTIFIER_INVALID");
    }
    return permission;
  }

  function checkOptions({ target_type, options = {} }: Entry) {
    for (const [name, value] of Object.entries(options)) {
      // The documentation says tags only, but a recording shows it on servers.
      const storage =
        name === "storage" &&
        ["tag_access", "server"].includes(target_type) &&
        (value === "yes" || value === "no");
      if (!storage && !laterOptions.has(name)) throw refused("INVALID_OPTIONS");
    }
  }

  const routes = [
    route("GET", "/permission", ({ user }) => {
      const own = (behaviour.listsOwnRows ? TARGET_TYPES : []).map(
        (target_type) => ({
          user,
          target_type,
          target_identifier: "*",
        }),
      );
      // Not in the order of granting, which nothing promises.
      const others = [...entries.values()].sort((a, b) =>
        keyOf(a) < keyOf(b) ? -1 : 1,
      );
      const permission =
        user === core.main.username
          ? [...own, ...others]
          : others.filter((entry) => entry.user === user);
      return ok({ permissions: { permission } });
    }),

    route("POST", "/permission/grant", (request) => {
      const entry = entryIn(request);
      checkOptions(entry);
      const idle = entry.user === core.main.username;
      return ok({ permission: idle ? entry : grant(entry) });
    }),

    route("POST", "/permission/revoke", (request) => {
      entries.delete(keyOf(entryIn(request)));
      return noContent();
    }),
  ];

  return {
    routes,
    behaviour,

    /** The sub-accounts' entries, oldest first. */
    all: () => structuredClone([...entries.values()]),

    /** Someone else's grant. It adds the sub-account if need be. */
    grant(entry: Entry) {
      if (!core.accounts.some(({ username }) => username === entry.user)) {
        core.addAccount(entry.user);
      }
      types.add(entry.target_type);
      for (const name of Object.keys(entry.options ?? {})) {
        if (name !== "storage") laterOptions.add(name);
      }
      grant(entry);
    },

    /** Someone else's revoke. */
    revoke: (entry: Entry) => void entries.delete(keyOf(entry)),
  };
}
