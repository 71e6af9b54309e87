import type { ReactNode } from "react";
import { FormScope } from "../form/scope";
import { apiPath } from "../paths";
import { LiveDraftContext, type LiveDraft } from "./live-draft";
import { FieldMarks, RowMarks } from "./marks";
import { useFeed } from "./use-feed";

const MARKS = { Field: FieldMarks, Row: RowMarks };

/** The fields inside it are saved as they are edited, and show colleagues. */
export function LiveDraftScope({
  live,
  canEdit,
  children,
}: {
  live: LiveDraft;
  canEdit: boolean;
  children: ReactNode;
}) {
  useFeed(live);
  return (
    <LiveDraftContext value={live}>
      <FormScope
        store={live.session.store}
        apiBase={apiPath(live.subject.workspace)}
        readOnly={!canEdit}
        keepSecret={live.keepSecret}
        marks={MARKS}
      >
        {children}
      </FormScope>
    </LiveDraftContext>
  );
}
