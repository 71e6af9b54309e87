import { useQuery } from "@tanstack/react-query";
import { FileClock } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { api } from "@/components/api";
import { useSettled } from "@/components/editor/use-settled";
import { LabelledSelect } from "@/components/transfer/labelled-select";
import { Notice } from "@/components/ui/notice";
import { EmptyState } from "@/components/ui/page";
import type { VersionList } from "@/lib/server/object-storage/policy-versions";
import { QueryState } from "./query-state";
import { useServicePath } from "./service";
import { policyNames, VersionCard } from "./version-card";

export default function VersionsPanel() {
  const names = policyNames(useSettled().base);
  const asked = useSearchParams().get("policy");
  const policy = names.find((name) => name === asked) ?? names[0];

  if (policy === undefined) {
    return (
      <EmptyState icon={FileClock} title="No policies yet">
        Each time that you apply a new document to one of this service&apos;s
        own policies, the earlier one is kept here.
      </EmptyState>
    );
  }
  return (
    <div className="space-y-4">
      <div className="max-w-xs">
        <LabelledSelect
          label="Policy"
          options={names.map((value) => ({ value }))}
          value={policy}
          onChange={(policy) =>
            history.replaceState(
              null,
              "",
              `?${new URLSearchParams({ policy })}`,
            )
          }
        />
      </div>
      <Versions key={policy} policy={policy} />
    </div>
  );
}

function Versions({ policy }: { policy: string }) {
  const path = useServicePath()("policies", policy, "versions");
  const list = useQuery({
    queryKey: [path],
    queryFn: () => api<VersionList>("GET", path),
    meta: { live: true },
  });
  const locked = list.data?.locked;

  return (
    <>
      <QueryState query={list} />
      {locked && <Notice tone="neutral">{locked}</Notice>}
      {list.data?.versions.map((version) => (
        <VersionCard
          key={version.id}
          {...{ policy, version }}
          mayDelete={!locked}
          onDelete={() => {
            const id = encodeURIComponent(version.id);
            return api("DELETE", `${path}/${id}?confirm=${id}`).finally(
              list.refetch,
            );
          }}
        />
      ))}
    </>
  );
}
