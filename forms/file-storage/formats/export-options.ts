import { excerpt } from "@/lib/formats/file-error";

/** The defaults of exports(5), which hold for every share in any case. */
const DEFAULTS = new Set([
  ...["sync", "no_subtree_check", "root_squash", "no_all_squash"],
  ...["secure", "wdelay", "hide", "sec=sys"],
]);

/**
 * What a client gets by its address alone, as that is all that an entry asks
 * for. Of two options that disagree, the later wins.
 */
export function permissionOf(
  target: string,
  options: string[],
  warn: (message: string) => void,
): "ro" | "rw" | "none" {
  let permission: "ro" | "rw" = "ro";
  let flavours: string[] | undefined;
  let admitsPlain = false;
  const lost = new Set<string>();

  for (const option of options) {
    if (option === "ro" || option === "rw") {
      // After `sec=`, an option is for those flavours only.
      if (flavours?.includes("sys") ?? true) permission = option;
      continue;
    }
    if (option.startsWith("sec=")) {
      flavours = option.slice("sec=".length).split(":");
      admitsPlain ||= flavours.includes("sys");
    }
    if (!DEFAULTS.has(option)) lost.add(option);
  }

  const barrier = [...lost].find(
    (option) =>
      option === "noaccess" ||
      (option.startsWith("sec=") && !admitsPlain) ||
      (option.startsWith("xprtsec=") && !/\bnone\b/.test(option)),
  );
  if (lost.size > 0) {
    const names = [...lost].slice(0, 30).map(excerpt).join(", ");
    const subject = `${lost.size === 1 ? "option" : "options"} ${names}`;
    warn(
      `A share has no place for the ${subject} of ${excerpt(target)}. ${outcome(lost, barrier)}`,
    );
  }
  return barrier ? "none" : permission;
}

function outcome(lost: Set<string>, barrier: string | undefined): string {
  if (barrier) {
    return `The client was left out, because without ${excerpt(barrier)} it would get more access.`;
  }
  return lost.has("all_squash")
    ? "Its users will act under their own IDs, not as the anonymous user."
    : "Only its permission was imported.";
}
