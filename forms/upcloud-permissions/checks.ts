import type { JsonObject } from "@/lib/patch/json";
import type { Finding } from "@/lib/schema/field";
import { permissionsOf, TAG, targetType, withStorage } from "./permission";

/** A permission that `*` covers is no fault: UpCloud adds such ones itself. */
export function checks(spec: JsonObject): Finding[] {
  return [...permissionsOf(spec).values()]
    .filter(
      ({ target_type, row }) =>
        target_type !== TAG && targetType(target_type) && withStorage(row),
    )
    .map(({ index }) => ({
      path: ["permissions", index, "options", "storage"],
      message:
        "UpCloud documents this option for tags only. Grant access to the storages themselves.",
      fix: { label: "Turn it off", value: "no" },
    }));
}
