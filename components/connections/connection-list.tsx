import { Folder, Plug } from "lucide-react";
import { connectionFormFor } from "@/forms/connections";
import type { Connection } from "@/lib/server/connections/connections";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { LinkList, LinkRow } from "../ui/link-list";

export function ConnectionList({
  workspace,
  connections,
}: {
  workspace: string;
  connections: Connection[];
}) {
  return (
    <LinkList label="Connections">
      {connections.map(({ name, provider, settings }) => {
        const { title, live, summarize, unavailable } =
          connectionFormFor(provider);
        return (
          <LinkRow
            key={name}
            href={pagePath(workspace, "connections", name)}
            icon={live ? <Plug /> : <Folder />}
            title={name}
            detail={summarize(settings)}
          >
            {unavailable && <Badge tone="warning">Unavailable</Badge>}
            <Badge>{title}</Badge>
          </LinkRow>
        );
      })}
    </LinkList>
  );
}
