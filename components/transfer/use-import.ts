import { useMutation } from "@tanstack/react-query";
import { useEffect } from "react";
import type { Imported } from "@/lib/schema/tools";
import { ApiError } from "../api";
import { useEditor } from "../editor/editor-context";

const TYPING_PAUSE = 300;

/** Has the server read a file or pasted text, and again whenever it changes. */
export function useImport(source: File | string, into: string | undefined) {
  const { form } = useEditor();
  const reading = useMutation({
    async mutationFn(given: { source: File | string; into?: string }) {
      const { source, into } = given;
      const query = new URLSearchParams({
        filename: source instanceof File ? source.name : "",
        ...(into && { into }),
      });
      const path = `/forms/${form.kind}/import?${query}`;
      const [imported, { tools }] = await Promise.all([
        upload(path, source),
        form.tools(),
      ]);
      return { imported, transfer: tools.transfer };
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

/** A file goes as its bytes, so that the server can tell its encoding. */
async function upload(path: string, body: File | string): Promise<Imported> {
  const response = await fetch(`/api/v1${path}`, { method: "POST", body });
  const answer = await response.json();
  if (response.ok) return answer;
  throw answer?.code ? new ApiError(answer) : new Error(response.statusText);
}
