import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { Validation } from "@/lib/server/extensions/schemas";
import { api } from "../api";
import { apiPath } from "../paths";

const TYPING_PAUSE = 300;

export const validate = (workspace: string, request: object) =>
  api<Validation>(
    "POST",
    apiPath(workspace, "extensions", "validate"),
    request,
  );

/** Has the server check the source at each pause in typing. */
export function useValidation(workspace: string, request: object) {
  const typed = JSON.stringify(request);
  const [settled, settle] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => settle(typed), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);

  return useQuery({
    queryKey: ["extension", workspace, settled],
    queryFn: () => validate(workspace, JSON.parse(settled)),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}
