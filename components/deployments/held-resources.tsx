import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { Health } from "@/lib/server/deployments/schemas";
import { api, problemOf } from "../api";
import { pagePath } from "../paths";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Time } from "../ui/time";
import { CheckLine } from "./check-line";
import { useDeployment } from "./deployment-context";

const HEALTH = {
  healthy: { tone: "good", label: "Healthy" },
  working: { tone: "accent", label: "Not ready yet" },
  unhealthy: { tone: "error", label: "Unhealthy" },
} as const;

/** The deployment's resources, each with its health checks. */
export function HeldResources() {
  const { workspace, deployment, path } = useDeployment();
  const { resources, state, run } = deployment;
  const settled = state !== "running";
  // Each check asks the providers, so it does not follow the live feed.
  const health = useQuery({
    queryKey: ["health", path, run?.id, state],
    queryFn: () => api<Health>("GET", `${path}/health`),
    enabled: settled,
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { data, error, dataUpdatedAt, isFetching } = health;
  const checks = (!error && data?.checks) || [];
  const verdict = data && checks.length > 0 && HEALTH[data.state];
  // A resource that was removed by hand is no longer held, but still checked.
  const names = new Set([...resources, ...checks.map((one) => one.resource)]);
  if (names.size === 0) return null;

  return (
    <Panel
      title="Resources and health"
      description={
        <span role="status" className="flex flex-wrap items-center gap-2">
          {isFetching && "Checking at the provider…"}
          {!isFetching && verdict && (
            <>
              <Badge tone={verdict.tone}>{verdict.label}</Badge>
              <span>
                Checked <Time value={new Date(dataUpdatedAt).toISOString()} />
              </span>
            </>
          )}
          {!isFetching &&
            !verdict &&
            !error &&
            "Health is checked once the run has ended."}
        </span>
      }
      actions={
        (verdict || error) && (
          <Button busy={isFetching} onClick={() => health.refetch()}>
            Check again
          </Button>
        )
      }
    >
      {error && <ProblemNotice problem={problemOf(error)} />}
      <ul className="space-y-3">
        {[...names].map((name) => (
          <li key={name} className="border-t pt-3 text-sm wrap-anywhere">
            {resources.includes(name) ? (
              <Link
                href={pagePath(workspace, "resources", name)}
                prefetch={false}
                className="link inline-block py-0.5 font-medium"
              >
                {name}
              </Link>
            ) : (
              <span className="font-medium">
                {name === deployment.name ? "The deployment itself" : name}
              </span>
            )}
            <ul className="mt-2 space-y-1.5 empty:hidden">
              {checks
                .filter(({ resource }) => resource === name)
                .map(({ description, state, detail = "" }, index) => (
                  <CheckLine
                    key={index}
                    tone={HEALTH[state].tone}
                    subject={description}
                  >
                    {detail}
                  </CheckLine>
                ))}
            </ul>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
