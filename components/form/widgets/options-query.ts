import { allItems } from "@/components/api";
import type { Option } from "@/lib/schema/field";

export function optionsQuery(apiBase: string, source: string | undefined) {
  return {
    queryKey: ["options", apiBase, source],
    queryFn: () => allItems<Option>(apiBase + source),
    enabled: source !== undefined,
  };
}
