import { useState } from "react";
import { useEditor } from "@/components/editor/editor-context";
import { LabelledSelect } from "@/components/transfer/labelled-select";
import { CodeBlock } from "@/components/ui/code-block";
import { clientSetups } from "@/lib/formats/s3-clients";
import type { KeyPair } from "@/lib/providers/access-keys";
import { QueryState } from "./query-state";
import { endpointOption, useEndpoints } from "./service";

/** Written in the browser, so that a secret never goes back to the server for it. */
export function ClientSetup(key: Partial<KeyPair>) {
  const { name } = useEditor().resource;
  const query = useEndpoints();
  const [url, setUrl] = useState<string>();
  const [chosen, setChosen] = useState<string>();

  const endpoints = query.data ?? [];
  const endpoint = endpoints.find((other) => other.url === url) ?? endpoints[0];
  const setups = endpoint ? clientSetups({ name, endpoint, ...key }) : [];
  const setup = setups.find(({ client }) => client === chosen) ?? setups[0];
  if (!endpoint || !setup) return <QueryState query={query} />;

  return (
    <div className="space-y-3 text-sm">
      <div className="flex flex-wrap gap-3 *:min-w-0 *:flex-1 *:basis-40">
        <LabelledSelect
          label="Client"
          options={setups.map(({ client, title }) => ({
            value: client,
            label: title,
          }))}
          value={setup.client}
          onChange={setChosen}
        />
        <LabelledSelect
          label="Endpoint"
          options={endpoints.map(endpointOption)}
          value={endpoint.url}
          onChange={setUrl}
        />
      </div>
      {setup.files.map(({ path, text }) => (
        <div key={path} className="space-y-1">
          <p className="wrap-anywhere">
            Add to <code>{path}</code>
          </p>
          <CodeBlock label={path}>{text}</CodeBlock>
        </div>
      ))}
      <div className="space-y-1">
        <p>Try it</p>
        <CodeBlock label="command">{setup.command}</CodeBlock>
      </div>
    </div>
  );
}
