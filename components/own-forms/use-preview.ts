import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { FormDefinition } from "@/forms/custom/definition";
import { kindName } from "@/forms/custom/sources/source";
import type { FormPreview } from "@/lib/server/forms/schemas";
import { api } from "../api";
import { apiPath } from "../paths";
import type { WorkingCopy } from "./use-working-copy";

const TYPING_PAUSE = 350;

/** Has the server read the source at each pause in typing. */
export function usePreview(
  workspace: string,
  copy: WorkingCopy,
  { enabled, start }: { enabled: boolean; start?: FormDefinition },
) {
  const [settled, settle] = useState(copy);
  useEffect(() => {
    const timer = setTimeout(() => settle(copy), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [copy]);

  const { source } = settled;
  const kind = kindName.safeParse(settled.kind).data ?? "form";
  const path = `${apiPath(workspace, "form-preview")}?kind=${kind}`;
  const isBlank = Object.values(source.files).every((text) => !text.trim());
  const query = useQuery({
    queryKey: [path, source],
    queryFn: () => api<FormPreview>("POST", path, source),
    enabled: enabled && !isBlank,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const reading = isBlank ? undefined : query.data;

  // A source is broken at most keystrokes, and the form must not flicker.
  const [definition, setDefinition] = useState(start);
  if (reading?.definition && reading.definition !== definition) {
    setDefinition(reading.definition);
  }
  return {
    reading,
    definition: isBlank ? undefined : definition,
    isCurrent: settled === copy && !query.isPlaceholderData,
    error: query.error,
    retry: () => query.refetch(),
  };
}
