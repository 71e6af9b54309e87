import { useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { effectiveConfig } from "@/forms/deploio/layers/effective";
import { titleOf } from "@/forms/deploio/layers/layer";
import { describeSetting } from "@/forms/deploio/layers/preset";
import { member } from "@/lib/patch/json";
import type { Configuration } from "@/lib/server/deploio/configuration";
import { api } from "../api";
import { useEditor } from "../editor/editor-context";
import { useStore } from "../form/scope";
import type { Wording } from "../layers/origin";
import { apiPath } from "../paths";
import { plainText } from "../ui/sentence";

export const WORDING: Wording = {
  titleOf,
  show: (value, path) => plainText(describeSetting(value, path)),
};

/** Every field's note shares one answer, which may take calls to the provider. */
const FRESH_FOR = 10_000;

export function useResourcePath(...rest: string[]) {
  const { workspace, resource } = useEditor();
  return apiPath(workspace, "resources", resource.name, ...rest);
}

export function useInheritance() {
  const path = useResourcePath("configuration");
  return useQuery({
    queryKey: [path],
    queryFn: () => api<Configuration>("GET", path),
    staleTime: FRESH_FOR,
    // Coming back from editing a lower layer must show that edit.
    gcTime: 0,
    meta: { live: true },
  });
}

/** The layers merged with one setting of the draft, and without it. */
export function useSetting(inheritance: Configuration, key: string) {
  const own = useStore(({ spec }) => member(spec.config, key));
  return useMemo(
    () => ({
      effective: effectiveConfig(inheritance, { [key]: own }),
      inherited: effectiveConfig(inheritance, {}),
      own,
    }),
    [inheritance, key, own],
  );
}
