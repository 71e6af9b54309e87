import { useState } from "react";
import { useTargetKey } from "../scope";
import type { RowsProps } from "./rows-props";
import { SentenceRow } from "./sentence-row";
import { VirtualRows } from "./virtual-rows";

const VIRTUAL_FROM = 20;

/** Rows that read as sentences, of which one at a time is open to edit. */
export function SentenceRows({ shown, ...list }: RowsProps) {
  const [openId, setOpenId] = useState<string>();
  const target = useTargetKey(list.address);
  if (target !== undefined && target !== openId) setOpenId(target);

  const renderRow = (row: RowsProps["shown"][number]) => (
    <SentenceRow
      {...list}
      {...row}
      open={row.id === openId}
      onOpen={setOpenId}
    />
  );

  return (
    <div role="list" className="overflow-hidden rounded-lg border">
      {list.total < VIRTUAL_FROM ? (
        shown.map((row) => (
          <div role="listitem" key={row.id} className="not-first:border-t">
            {renderRow(row)}
          </div>
        ))
      ) : (
        <VirtualRows rows={shown} pinnedId={openId} renderRow={renderRow} />
      )}
    </div>
  );
}
