import { useEffect, useEffectEvent, useState } from "react";

/** Takes files that are dropped on the page. Returns whether one is over it. */
export function useFileDrop(onDrop: (files: File[]) => void): boolean {
  // Each element that the pointer crosses reports its own enter and leave.
  const [depth, setDepth] = useState(0);
  const receive = useEffectEvent(onDrop);

  useEffect(() => {
    const listening = new AbortController();
    function on(
      type: "dragenter" | "dragleave" | "dragover" | "drop",
      handle?: (data: DataTransfer) => void,
    ) {
      function listener(event: DragEvent) {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle?.(event.dataTransfer);
      }
      addEventListener(type, listener, { signal: listening.signal });
    }

    on("dragenter", () => setDepth((depth) => depth + 1));
    on("dragleave", () => setDepth((depth) => Math.max(0, depth - 1)));
    on("dragover");
    on("drop", ({ files }) => {
      setDepth(0);
      receive([...files]);
    });
    return () => listening.abort();
  }, []);

  return depth > 0;
}
