import { useQueryClient } from "@tanstack/react-query";
import { clsx } from "clsx";
import { useRouter } from "next/navigation";
import { useEffect, useSyncExternalStore } from "react";
import { segmentsOf } from "../shell/sections";
import { feed, type FeedMessage } from "./feed";

const REFRESH_DELAY = 300;

const STATES = {
  connecting: { label: "Connecting…", dot: "bg-edge" },
  ready: { label: "Live", dot: "bg-good" },
  offline: { label: "Reconnecting…", dot: "bg-caution" },
};

const subscribe = (listener: () => void) => feed().subscribe(listener);

/** Keeps the page up to date, and shows whether it can. */
export function LiveStatus({ workspace }: { workspace: string }) {
  useLiveRefresh(workspace);
  const state = useSyncExternalStore<keyof typeof STATES>(
    subscribe,
    () => feed().status?.type ?? "connecting",
    () => "connecting",
  );
  const { label, dot } = STATES[state];
  return (
    <p
      role="status"
      aria-label="Connection"
      className="flex items-center gap-1.5 text-xs text-muted"
    >
      <span className={clsx("size-2 rounded-full", dot)} />
      <span className={clsx(state !== "offline" && "max-sm:sr-only")}>
        {label}
      </span>
    </p>
  );
}

function concernsPage(message: FeedMessage, workspace: string): boolean {
  if (message.type !== "changed" || message.workspace !== workspace)
    return false;
  const [section, name] = segmentsOf(location.pathname);
  if (section !== "resources") return true;
  return !message.listsOnly && (message.resource ?? name) === name;
}

function useLiveRefresh(workspace: string) {
  const router = useRouter();
  const queries = useQueryClient();

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stale = false;
    let connectedBefore = feed().status !== undefined;
    const changes = new Map<string, FeedMessage>();

    function refreshSoon() {
      timer ??= setTimeout(() => {
        timer = undefined;
        // Without the server, a refresh would replace the page with an error.
        if (!stale || document.hidden || feed().status?.type !== "ready")
          return;
        stale = false;
        router.refresh();
        void queries.invalidateQueries({
          predicate: ({ meta }) => meta?.live === true,
        });
      }, REFRESH_DELAY);
    }

    // Back and Forward show a page as it was left, whatever has happened since.
    function catchUp() {
      stale ||= [...changes.values()].some((change) =>
        concernsPage(change, workspace),
      );
      refreshSoon();
    }

    const unsubscribe = feed().subscribe((message) => {
      if (message.type === "changed")
        changes.set(JSON.stringify(message), message);
      // Anything may have happened while there was no connection.
      stale ||=
        message.type === "ready"
          ? connectedBefore
          : concernsPage(message, workspace);
      connectedBefore = true;
      if (stale) refreshSoon();
    });
    feed().follow(workspace);
    document.addEventListener("visibilitychange", refreshSoon);
    addEventListener("popstate", catchUp);
    return () => {
      removeEventListener("popstate", catchUp);
      unsubscribe();
      clearTimeout(timer);
      document.removeEventListener("visibilitychange", refreshSoon);
    };
  }, [workspace, router, queries]);
}
