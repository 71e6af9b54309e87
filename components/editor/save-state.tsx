import { SignInAgain } from "../ui/notice";
import { useSessionState } from "./live-draft";

/** Ends a status line. */
export function SaveState({ untouched }: { untouched: boolean }) {
  const { saving, problem } = useSessionState();
  if (!problem) return !untouched && ` · ${saving ? "Saving…" : "Draft saved"}`;
  return (
    <span className="text-caution">
      {" · "}
      {problem.code === "unauthenticated" ? (
        <>
          Your session has ended. <SignInAgain /> to save.
        </>
      ) : problem.status === 0 ? (
        "Offline."
      ) : (
        problem.detail
      )}{" "}
      Your edits are kept in this browser.
    </span>
  );
}
