import {
  defaultRangeExtractor,
  useWindowVirtualizer,
} from "@tanstack/react-virtual";
import { useCallback, useState, type ReactNode } from "react";

const ROW_HEIGHT = 41;

/** Mounts the rows in view, and the pinned one, which may hold the focus. */
export function VirtualRows<Row extends { id: string }>({
  rows,
  pinnedId,
  renderRow,
}: {
  rows: Row[];
  pinnedId: string | undefined;
  renderRow(row: Row): ReactNode;
}) {
  const [top, setTop] = useState(0);
  const measureTop = useCallback((element: HTMLElement | null) => {
    if (element) setTop(element.getBoundingClientRect().top + scrollY);
  }, []);
  const pinned = rows.findIndex((row) => row.id === pinnedId);

  const virtualizer = useWindowVirtualizer({
    count: rows.length,
    estimateSize: () => ROW_HEIGHT,
    getItemKey: useCallback(
      (index: number) => rows[index]?.id ?? index,
      [rows],
    ),
    rangeExtractor: useCallback(
      (range: Parameters<typeof defaultRangeExtractor>[0]) => {
        const indexes = new Set([...defaultRangeExtractor(range), pinned]);
        return [...indexes].filter((index) => index >= 0).sort((a, b) => a - b);
      },
      [pinned],
    ),
    scrollMargin: top,
    overscan: 6,
    useFlushSync: false,
    // Lets the server render the first screenful.
    initialRect: { width: 0, height: 800 },
    initialOffset: 0,
  });

  return (
    <div
      ref={measureTop}
      className="relative"
      style={{ height: virtualizer.getTotalSize() }}
    >
      {virtualizer.getVirtualItems().map(({ key, index, start }) => (
        <div
          key={key}
          ref={virtualizer.measureElement}
          role="listitem"
          aria-posinset={index + 1}
          aria-setsize={rows.length}
          data-index={index}
          className={index > 0 ? "absolute w-full border-t" : "absolute w-full"}
          style={{ top: start - top }}
        >
          {rows[index] && renderRow(rows[index])}
        </div>
      ))}
    </div>
  );
}
