import type { FileText } from "./documents";

/** A change reads its file several times, and it is nearly always the same. */
export function keepingLastResult<T>(work: (id: string, file: FileText) => T) {
  let last: { id: string; file: FileText; result: T } | undefined;
  return (id: string, file: FileText): T => {
    const { text, format } = last?.file ?? {};
    if (last?.id !== id || text !== file.text || format !== file.format) {
      last = { id, file, result: work(id, file) };
    }
    return last.result;
  };
}
