import { useEffect } from "react";
import { feed } from "../live/feed";
import type { LiveDraft } from "./live-draft";

/** Connects an open draft to its colleagues' edits and whereabouts. */
export function useFeed({ subject, session, colleagues }: LiveDraft) {
  useEffect(() => {
    const { workspace, type, name } = subject;
    const listening = new AbortController();
    const { signal } = listening;
    const sync = () => void session.sync();
    addEventListener("online", sync, { signal });
    addEventListener("focus", sync, { signal });
    // The last chance to send, if the tab is being closed.
    document.addEventListener("visibilitychange", sync, { signal });
    addEventListener(
      "beforeunload",
      (event) => session.atRisk && event.preventDefault(),
      { signal },
    );

    const stops = [
      colleagues.join(),
      colleagues.subscribe(
        () => void (session.watched = colleagues.present.length > 0),
      ),
      feed().subscribe((message) => {
        if (message.type === "ready") {
          sync();
          colleagues.announce("arrived");
        } else if (message.type === "draft") {
          session.hear(message);
        } else if (message.type === "presence") {
          if (message.workspace === workspace && message[type] === name)
            colleagues.hear(message);
        }
      }),
    ];
    sync();
    return () => {
      listening.abort();
      for (const stop of stops) stop();
    };
  }, [subject, session, colleagues]);
}
