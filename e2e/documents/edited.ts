import {
  editDocument,
  readDocument,
  type FileFormat,
} from "@/lib/formats/document";
import { isObject, type Slot } from "@/lib/patch/json";
import { fromPointer, setAt } from "@/lib/patch/path";

/** A file after the values at some JSON Pointers are set, or removed. */
export function edited(
  format: FileFormat,
  text: string,
  changes: Record<string, Slot>,
): string {
  const wanted = Object.entries(changes).reduce<Slot>(
    (value, [pointer, change]) => setAt(value, fromPointer(pointer), change),
    readDocument(text, format).value,
  );
  return editDocument(text, format, isObject(wanted) ? wanted : {});
}
