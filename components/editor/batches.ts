import type { Edit } from "@/lib/schema/edits";

/** Characters of JSON. Any text this short is within the API's limits on a body. */
const MAX_SIZE = 400_000;

/** Splits edits into requests, in order. No edits make one empty request. */
export function inBatches(edits: Edit[]): Edit[][] {
  let batch: Edit[] = [];
  const batches = [batch];
  let size = 0;
  for (const edit of edits) {
    const { length } = JSON.stringify(edit);
    if (batch.length > 0 && size + length > MAX_SIZE) {
      batches.push((batch = []));
      size = 0;
    }
    batch.push(edit);
    size += length;
  }
  return batches;
}
