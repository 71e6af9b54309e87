import { useMutation } from "@tanstack/react-query";
import { useEffect } from "react";
import { toolsOf } from "@/forms/plain";
import type { Imported } from "@/lib/schema/tools";
import { api } from "../api";
import { useEditor } from "../editor/editor-context";
import { apiPath } from "../paths";

const TYPING_PAUSE = 300;

/** Has the server read a file or pasted text, and again whenever it changes. */
export function useImport(source: File | string, into: string | undefined) {
  const { workspace, form } = useEditor();
  const reading = useMutation({
    async mutationFn(given: { source: File | string; into?: string }) {
      const { source, into } = given;
      const query = new URLSearchParams({
        filename: source instanceof File ? source.name : "",
        ...(into && { into }),
      });
      const path = apiPath(workspace, "forms", form.kind, `import?${query}`);
      const [imported, { transfer }] = await Promise.all([
        // As bytes, so that the server can tell the encoding.
        api<Imported>("POST", path, new Blob([source])),
        toolsOf(form),
      ]);
      return { imported, transfer };
    },
  });

  const { mutate } = reading;
  const isEmpty = typeof source === "string" && source.trim() === "";
  useEffect(() => {
    if (isEmpty) return;
    const delay = source instanceof File ? 0 : TYPING_PAUSE;
    const timer = setTimeout(() => mutate({ source, into }), delay);
    return () => clearTimeout(timer);
  }, [mutate, isEmpty, source, into]);

  // What was read from earlier text must never be accepted for the present.
  const { variables, data, error, isPending } = reading;
  const isCurrent = variables?.source === source && variables.into === into;
  return {
    result: isCurrent ? data : undefined,
    error: isCurrent ? error : null,
    isReading: !isEmpty && (!isCurrent || isPending),
    retry: () => mutate({ source, into }),
  };
}
