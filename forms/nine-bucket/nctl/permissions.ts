import { excerpt } from "@/lib/formats/file-error";
import { ROLES } from "../permissions";
import {
  byBytes,
  FlagError,
  splitList,
  splitPair,
  trim,
  unlessEmpty,
  type Changes,
} from "./chunks";
import { withoutAbsent, type Permission } from "./parts";

const ADD = "permissions";
const REMOVE = "delete-permissions";

function roleOf(flag: string, spelling: string, place: string) {
  const role = ROLES.find((role) => role === trim(spelling).toLowerCase());
  if (role) return role;
  const fault = trim(spelling) ? `the role ${excerpt(spelling)}` : "no role";
  const cause = `${place} has ${fault}. Use \`reader\` or \`writer\`.`;
  throw new FlagError(flag, cause);
}

/** As in nctl, `reader` and `Reader` stay apart until they are applied. */
function parse(flag: string, chunks: string[]) {
  const spellings = new Map<string, { role: string; users: Set<string> }>();
  for (const chunk of chunks.filter(trim)) {
    const [spelling, list] = splitPair(chunk);
    if (list === undefined) {
      const cause = `${excerpt(chunk)} has no \`=\`. Write it like \`reader=ana,ben\`.`;
      throw new FlagError(flag, cause);
    }
    const role = roleOf(flag, spelling, excerpt(chunk));
    const users = spellings.get(spelling)?.users ?? new Set<string>();
    const named = splitList(list);
    if (flag === ADD && named.every((user) => users.has(user))) {
      const cause = named.length
        ? `${excerpt(chunk)} only repeats users that were just added. Leave it out.`
        : `${excerpt(chunk)} names no users. Write it like \`${role}=ana,ben\`.`;
      throw new FlagError(flag, cause);
    }
    for (const user of named) users.add(user);
    spellings.set(spelling, { role, users });
  }
  return [...spellings.values()];
}

/** nctl's `PatchPermissions`. */
export function patchPermissions(
  current: Permission[] | undefined,
  { add = [], remove = [] }: Omit<Changes, "clear">,
): Permission[] | undefined {
  if (add.length + remove.length === 0) return current;

  const roles = new Map<string, Permission>();
  function grant(role: string, { userRefs = [], ...rest }: Permission) {
    const entry = roles.get(role);
    const all = [...userRefs, ...(entry?.userRefs ?? [])];
    roles.set(role, { ...entry, ...rest, role, userRefs: all });
  }

  for (const entry of current ?? []) {
    const flag = add.length > 0 ? ADD : REMOVE;
    grant(roleOf(flag, entry.role ?? "", "The bucket"), entry);
  }
  for (const { role, users } of parse(ADD, add)) {
    grant(role, { userRefs: Array.from(users, (name) => ({ name })) });
  }
  for (const { role, users } of parse(REMOVE, remove)) {
    const entry = roles.get(role);
    const userRefs = entry?.userRefs?.filter((u) => !users.has(u.name ?? ""));
    if (entry && users.size > 0) roles.set(role, { ...entry, userRefs });
    else roles.delete(role);
  }

  const sorted = [...roles].sort(([a], [b]) => byBytes(a, b));
  return sorted.map(([, entry]) => {
    // The last of a name wins, and that is the one that was stored.
    const byName = new Map(entry.userRefs?.map((u) => [u.name ?? "", u]));
    const userRefs = [...byName]
      .sort(([a], [b]) => byBytes(a, b))
      .map(([, user]) => user);
    return withoutAbsent({ ...entry, userRefs: unlessEmpty(userRefs) });
  });
}
