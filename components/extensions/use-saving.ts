import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import { toast } from "sonner";
import type {
  Content,
  ExtensionType,
  Target,
} from "@/lib/extensions/extension";
import type { Installation } from "@/lib/server/extensions/schemas";
import { api, problemOf } from "../api";
import { apiPath, pagePath } from "../paths";
import { validate } from "./use-validation";
import { segmentsFor } from "./wording";

export interface Saving extends Content {
  type: ExtensionType;
  to: Target;
  /** A new blueprint or component has its name in its text. */
  name?: string;
}

const isQuiet = ({ items, breaks }: Installation) =>
  breaks.length === 0 &&
  items.every((one) => one.invalidated.length + one.concealed.length === 0);

/** Saves at once, unless that would harm something else: then it asks first. */
export function useSaving(
  workspace: string,
  request: Saving,
  base: number | undefined,
  onSaved: () => void,
) {
  const router = useRouter();
  const [leaving, leave] = useTransition();
  const [asking, setAsking] = useState(false);
  const { type, to: source, files, options } = request;

  async function send(dryRun: boolean) {
    const name = request.name ?? (await validate(workspace, request)).name;
    const path = apiPath(workspace, ...segmentsFor({ source, type, name }));
    return api<Installation>(
      "PUT",
      `${path}?dryRun=${dryRun}`,
      { files, options },
      base ? { "If-Match": `"${base}"` } : { "If-None-Match": "*" },
    );
  }

  function finish({ items: [saved] }: Installation) {
    setAsking(false);
    toast.success(`Saved the ${type}.`);
    leave(() => {
      onSaved();
      if (base || !saved) return router.refresh();
      router.push(pagePath(workspace, ...segmentsFor({ ...saved, source })));
    });
  }

  const attempt = useMutation({
    async mutationFn() {
      if (isQuiet(await send(true))) finish(await send(false));
      else setAsking(true);
    },
    // It may be behind a version that this page has not shown yet.
    onError: (error) => problemOf(error).code === "stale" && router.refresh(),
  });

  return {
    save: () => attempt.mutate(),
    reset: attempt.reset,
    busy: attempt.isPending || leaving,
    problem: attempt.error ? problemOf(attempt.error) : undefined,
    question: asking && {
      send,
      onDone: finish,
      onClose: () => setAsking(false),
    },
  };
}
