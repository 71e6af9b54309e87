import { useMemo } from "react";
import { dialectDifferences } from "@/forms/bucket/cors/differences";
import {
  DIALECT_NAMES,
  preflight,
  type Dialect,
} from "@/forms/bucket/cors/preflight";
import {
  corsRequestSchema,
  type CorsRequest,
} from "@/forms/bucket/cors/request";
import { rulesOf, type Rule } from "@/forms/bucket/cors/rule";
import { connectionFormFor } from "@/forms/connections";
import { equal } from "@/lib/patch/json";
import { addressOf } from "@/lib/schema/issue";
import { useEditor } from "@/components/editor/editor-context";
import type { Settled } from "@/components/editor/use-settled";
import { useScope } from "@/components/form/scope";
import { Notice } from "@/components/ui/notice";
import { Sentence } from "@/components/ui/sentence";
import { LiveCheck } from "./live-check";
import { RequestFields } from "./request-fields";
import { ResponseHeaders } from "./response-headers";
import { useTypedRequest } from "./use-typed-request";

export function CorsTester({ base, spec }: Settled) {
  const { resource } = useEditor();
  const rules = useMemo(() => rulesOf(spec), [spec]);
  const { typed, edit } = useTypedRequest(rules[0]);
  const { data: request, error } = corsRequestSchema.safeParse({
    ...typed,
    headers: [typed.headers],
  });

  return (
    <>
      <RequestFields typed={typed} edit={edit} />
      <div aria-live="polite" className="space-y-2">
        {request ? (
          <Result rules={rules} request={request} dialect={typed.dialect} />
        ) : (
          <Notice tone="neutral">
            <Sentence>{error.issues[0]?.message ?? ""}</Sentence>
          </Notice>
        )}
      </div>
      <DialectWarning
        rules={rules}
        request={request}
        onTry={(example) =>
          edit({
            ...example,
            headers: example.headers.join(", "),
            dialect: "ceph",
          })
        }
      />
      {request && connectionFormFor(resource.provider).preflight && (
        <LiveCheck request={request} edited={!equal(base.cors, spec.cors)} />
      )}
    </>
  );
}

function Result({
  rules,
  request,
  dialect,
}: {
  rules: Rule[];
  request: CorsRequest;
  dialect: Dialect;
}) {
  const { store } = useScope();
  const verdict = preflight(rules, request, dialect);
  const index = verdict.rule ?? verdict.nearest;

  function show(index: number) {
    const { form, draft, context } = store;
    store.focus(addressOf(form.root, draft, ["cors", index], context));
  }

  return (
    <>
      <Notice
        tone={verdict.allowed ? "good" : "warning"}
        title={`${verdict.allowed ? "Allowed" : "Refused"} on ${DIALECT_NAMES[dialect]}`}
      >
        <Sentence>{verdict.reason}</Sentence>{" "}
        {index !== null && (
          <button type="button" className="link" onClick={() => show(index)}>
            Show the rule
          </button>
        )}
      </Notice>
      <ResponseHeaders headers={verdict.headers} />
    </>
  );
}

/** About the typed request if it shows a difference, or else about another. */
function DialectWarning({
  rules,
  request,
  onTry,
}: {
  rules: Rule[];
  request: CorsRequest | undefined;
  onTry(request: CorsRequest): void;
}) {
  const example = useMemo(() => {
    const [first] = dialectDifferences(rules);
    return first;
  }, [rules]);
  const allows = (dialect: Dialect) =>
    request && preflight(rules, request, dialect).allowed;
  const differs = allows("aws") !== allows("ceph");
  if (!differs && !example) return null;

  return (
    <Notice tone="neutral" title="AWS and Ceph differ on these rules">
      {differs && `Only ${allows("aws") ? "AWS" : "Ceph"} allows this request.`}
      {!differs && example && (
        <>
          <Sentence>{example.message}</Sentence>{" "}
          <button
            type="button"
            className="link"
            onClick={() => onTry(example.request)}
          >
            Try that request
          </button>
        </>
      )}
    </Notice>
  );
}
