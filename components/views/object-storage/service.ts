import { useQuery, useQueryClient } from "@tanstack/react-query";
import { api } from "@/components/api";
import { useEditor } from "@/components/editor/editor-context";
import { apiPath } from "@/components/paths";
import type { S3Endpoint } from "@/lib/providers/access-keys";
import type { Option } from "@/lib/schema/field";
import type { ClientConfiguration } from "@/lib/server/object-storage/endpoints";
import type { KeyList } from "@/lib/server/object-storage/list-keys";

/** Makes paths under the open resource's own. */
export function useServicePath() {
  const { workspace, resource } = useEditor();
  return (...rest: string[]) =>
    apiPath(
      workspace,
      "resources",
      resource.name,
      ...rest.map(encodeURIComponent),
    );
}

export function useKeys() {
  const path = useServicePath()("access-keys");
  return useQuery({
    queryKey: [path],
    queryFn: () => api<KeyList>("GET", path),
    meta: { live: true },
  });
}

/** A failed write may have changed the keys too, so call it after any outcome. */
export function useRefreshKeys() {
  const queryKey = [useServicePath()("access-keys")];
  const queries = useQueryClient();
  return () => queries.invalidateQueries({ queryKey });
}

export function useEndpoints() {
  const path = useServicePath()("client-configuration");
  return useQuery({
    queryKey: [path],
    queryFn: () => api<ClientConfiguration>("GET", path),
    select: ({ endpoints }) => endpoints,
    meta: { live: true },
  });
}

export function endpointOption({ url, type }: S3Endpoint): Option {
  return { value: url, label: `${new URL(url).host} (${type})` };
}
