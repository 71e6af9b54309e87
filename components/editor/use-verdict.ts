import { useEffect } from "react";
import type { JsonObject } from "@/lib/patch/json";
import { pathIn } from "@/lib/patch/path";
import type { ResourceForm } from "@/lib/schema/form";
import { toIssue, type Issue, type reportIssue } from "@/lib/schema/issue";
import { tolerateInherited } from "@/lib/schema/tolerate";
import { validateDraft } from "@/lib/schema/validate";
import { toDraft } from "@/lib/schema/draft";
import { api } from "../api";
import type { FormStore } from "../form/store";
import { atPauses } from "./use-settled";

type Answer = { issues: ReturnType<typeof reportIssue>[] };

/** At pauses in typing, asks `route` for the faults that a browser cannot find. */
export function useVerdict(
  form: ResourceForm,
  store: FormStore,
  route: string,
) {
  useEffect(() => {
    const { root, needsServer } = form;
    if (!needsServer) return;
    const { context } = store;
    const answers = new WeakMap<JsonObject, Promise<Answer>>();

    async function issuesOf(
      spec: JsonObject,
      draft = toDraft(root, spec, context),
    ) {
      if (!needsServer?.(spec)) return [];
      const answer = answers.get(spec) ?? api<Answer>("POST", route, { spec });
      answers.set(spec, answer);
      const { issues } = await answer.catch(() => {
        // The review asks again, so being offline holds nothing up here.
        answers.delete(spec);
        return { issues: [] };
      });
      return issues.map(({ pointer, ...finding }) =>
        toIssue(
          { ...finding, path: pathIn(spec, pointer) },
          root,
          draft,
          context,
        ),
      );
    }

    async function ask() {
      const { base, draft, spec } = store;
      const found = await issuesOf(spec, draft);
      const known = new Set(validateDraft(root, draft, context).map(placeOf));
      const news = found.filter((issue) => !known.has(placeOf(issue)));
      const earlier = base && news.length > 0 ? await issuesOf(base) : [];
      if (store.draft !== draft) return;
      const edited = { shape: root.shape, before: base, after: spec };
      store.showVerdict(tolerateInherited(news, edited, () => earlier));
    }

    return atPauses(store, ask);
  }, [form, store, route]);
}

const placeOf = ({ path }: Issue) => JSON.stringify(path);
