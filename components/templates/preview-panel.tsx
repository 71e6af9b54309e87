import { useQuery } from "@tanstack/react-query";
import { problemOf } from "../api";
import { LabelledSelect } from "../transfer/labelled-select";
import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { previewQuery, type usePreview } from "./use-preview";

export function PreviewPanel({
  workspace,
  resources,
  resource,
  onResource,
  preview: { text, fault, error, retry },
}: {
  workspace: string;
  resources: { name: string; kind: string }[];
  resource: string | undefined;
  onResource(name: string): void;
  preview: ReturnType<typeof usePreview>;
}) {
  if (resource === undefined) {
    return (
      <Panel
        title="Preview"
        description="Once this workspace has a resource, its result shows here. Until then, only the syntax is checked."
      />
    );
  }
  return (
    <Panel
      title="Preview"
      description={
        fault && text !== null
          ? "As it was when the template last had no error."
          : "From the resource as it was last applied."
      }
    >
      <LabelledSelect
        label="Resource"
        options={resources.map(({ name, kind }) => ({
          value: name,
          label: `${name} (${kind})`,
        }))}
        value={resource}
        onChange={onResource}
      />
      {error && (
        <ProblemNotice problem={problemOf(error)}>
          <Button onClick={retry}>Try again</Button>
        </ProblemNotice>
      )}
      {text ? (
        <CodeBlock label="Result">{text}</CodeBlock>
      ) : text === "" || fault ? (
        <p className="py-10 text-center text-sm text-muted">
          {fault
            ? "The result shows here once the error is fixed."
            : "The result is empty."}
        </p>
      ) : (
        !error && <Loading />
      )}
      <Disclosure title="Variables that it can use">
        <Variables workspace={workspace} resource={resource} />
      </Disclosure>
    </Panel>
  );
}

function Variables(props: { workspace: string; resource: string }) {
  const { workspace, resource } = props;
  const { data, error } = useQuery(
    previewQuery(workspace, { content: "{{ __tera_context }}", resource }),
  );
  if (error) return <ProblemNotice problem={problemOf(error)} />;
  if (!data) return <Loading />;
  return (
    <CodeBlock label="Variables">
      {data.text ?? data.error?.message ?? ""}
    </CodeBlock>
  );
}
