import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { TemplatePreview } from "@/lib/server/templates/schemas";
import { api } from "../api";
import { apiPath } from "../paths";

const TYPING_PAUSE = 250;

export function previewQuery(
  workspace: string,
  request: { content: string; resource: string | undefined },
) {
  const path = apiPath(workspace, "template-preview");
  return {
    queryKey: [path, request],
    queryFn: () => api<TemplatePreview>("POST", path, request),
    gcTime: 0,
  };
}

/** Has the server render the template at each pause in typing. */
export function usePreview(
  workspace: string,
  typed: string,
  resource: string | undefined,
) {
  const [content, settle] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => settle(typed), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);

  const { data, error, refetch } = useQuery({
    ...previewQuery(workspace, { content, resource }),
    placeholderData: keepPreviousData,
  });

  // A template is broken at most keystrokes, and its result must not flicker.
  const [last, setLast] = useState<{
    of: TemplatePreview;
    resource?: string;
  }>();
  if (typeof data?.text === "string" && data !== last?.of)
    setLast({ of: data, resource });

  return {
    text:
      last && (last.resource === resource || last.of === data)
        ? last.of.text
        : null,
    fault: data?.error ?? undefined,
    error,
    retry: () => refetch(),
  };
}
