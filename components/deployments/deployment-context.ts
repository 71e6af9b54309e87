import { useQuery } from "@tanstack/react-query";
import { createContext, use } from "react";
import type { Deployment } from "@/lib/server/deployments/schemas";
import type { Standing } from "@/lib/server/deployments/standing";
import { api } from "../api";
import { apiPath, pagePath } from "../paths";

/** Follows a deployment, through a server's restart too. */
export function useLiveDeployment(
  workspace: string,
  initialData: Deployment,
  standing: Standing,
) {
  const { name } = initialData;
  const path = apiPath(workspace, "deployments", name);
  const { data, error, refetch } = useQuery({
    queryKey: ["deployment", workspace, name],
    queryFn: () => api<Deployment>("GET", path),
    initialData,
    // Coming back from the wizard must not show the run before.
    gcTime: 0,
    meta: { live: true },
    refetchInterval: ({ state }) => state.data?.state === "running" && 1_000,
  });

  return {
    workspace,
    deployment: data,
    standing,
    error,
    path,
    href: (...rest: string[]) =>
      pagePath(workspace, "deployments", name, ...rest),
    /** A refusal too may mean that the deployment has moved on. */
    post: <T>(call: string, body?: object) =>
      api<T>("POST", `${path}/${call}`, body).finally(() => refetch()),
  };
}

export const DeploymentContext = createContext<
  ReturnType<typeof useLiveDeployment> | undefined
>(undefined);

export function useDeployment() {
  const context = use(DeploymentContext);
  if (!context) throw new Error("This needs a deployment's page around it.");
  return context;
}
