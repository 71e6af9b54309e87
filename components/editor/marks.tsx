import { useSyncExternalStore } from "react";
import { startsWith } from "@/lib/patch/path";
import type { Address } from "@/lib/schema/edits";
import { useStore } from "../form/scope";
import { Avatar, colourOf, shortName } from "../ui/avatar";
import { useLiveDraft } from "./live-draft";

const MAX_AVATARS = 5;

/** The colleagues whose focus is in a place that `matches`. */
function useColleagues(
  matches: (at: Address | undefined) => boolean,
): string[] {
  const { colleagues } = useLiveDraft();
  // As text, so that it compares equal while nobody comes or goes.
  const read = () =>
    [
      ...new Set(
        colleagues.present
          .filter(({ at }) => matches(at))
          .map(({ user }) => user),
      ),
    ].join(" ");
  return useSyncExternalStore(colleagues.subscribe, read, read)
    .split(" ")
    .filter(Boolean);
}

function useColleagueWhoEdited(address: Address): string | undefined {
  const { session, me } = useLiveDraft();
  const author = useStore(() => session.replica.authorship.of(address));
  return author === me ? undefined : author;
}

/** On a field: who is in it, or else who edited it. */
export function FieldMarks({ address }: { address: Address }) {
  const inside = useColleagues(
    (at) => at?.length === address.length && startsWith(at, address),
  );
  const author = useColleagueWhoEdited(address);
  const [first] = inside;

  if (first) {
    return (
      <span
        className="pointer-events-none absolute -inset-0.5 rounded-lg border-2"
        style={{ borderColor: colourOf(first) }}
      >
        <span
          className="absolute -top-2.5 right-1.5 rounded px-1.5 text-[0.6875rem] leading-4 font-medium text-on-solid"
          style={{ background: colourOf(first) }}
        >
          {inside.map(shortName).join(", ")}
          <span className="sr-only"> is here</span>
        </span>
      </span>
    );
  }
  return (
    author && (
      <span className="absolute -top-1.5 -right-1.5 flex">
        <Avatar small email={author} label={`Edited by ${author}`} />
      </span>
    )
  );
}

/** On a row or a tab: who is somewhere inside it. */
export function WithinMarks({ addresses }: { addresses: Address[] }) {
  const inside = useColleagues((at) =>
    addresses.some((address) => at && startsWith(at, address)),
  );
  return <Avatars small users={inside} verb="is here" />;
}

export function RowMarks({ address }: { address: Address }) {
  const author = useColleagueWhoEdited(address);
  return (
    <>
      {author && (
        <span className="text-xs leading-5 text-muted">
          Added by {shortName(author)}
        </span>
      )}
      <WithinMarks addresses={[address]} />
    </>
  );
}

export function PresentColleagues() {
  return <Avatars users={useColleagues(() => true)} verb="has this open" />;
}

function Avatars({
  users,
  verb,
  small,
}: {
  users: string[];
  verb: string;
  small?: boolean;
}) {
  if (users.length === 0) return null;
  return (
    <span className="flex items-center self-center -space-x-1">
      {users.slice(0, MAX_AVATARS).map((user) => (
        <Avatar
          key={user}
          small={small}
          email={user}
          label={`${user} ${verb}`}
        />
      ))}
      {users.length > MAX_AVATARS && (
        <span className="pl-2 text-xs text-muted">
          +{users.length - MAX_AVATARS}
        </span>
      )}
    </span>
  );
}
