import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import { targetSource } from "@/forms/upcloud-permissions/field";
import {
  columnsOf,
  sortedUsers,
  type Versions,
} from "@/forms/upcloud-permissions/grid";
import type { Target } from "@/forms/upcloud-permissions/permission";
import { useScope } from "../form/scope";
import { optionsQuery } from "../form/widgets/options-query";

/** Without them the grid shows UUIDs, so a failure to load them is not shown. */
function useTargetNames(type: string, targets: Target[]) {
  const { store, apiBase } = useScope();
  const inUse = targets.some(({ target_type }) => target_type === type);
  const source = inUse ? targetSource(type, store.context) : undefined;
  return useQuery(optionsQuery(apiBase, source)).data;
}

/** The grid's rows and columns: those in use, and those that were asked for. */
export function useAxes({ base, draft }: Versions) {
  const [addedUsers, setAddedUsers] = useState<string[]>([]);
  const [addedTargets, setAddedTargets] = useState<Target[]>([]);

  const [users, targets] = useMemo(() => {
    const used = [...base.values(), ...draft.values()];
    return [
      sortedUsers([...used.map(({ user }) => user), ...addedUsers]),
      [...used, ...addedTargets],
    ];
  }, [base, draft, addedUsers, addedTargets]);

  const networks = useTargetNames("network", targets);
  const storages = useTargetNames("object_storage", targets);
  const columns = useMemo(() => {
    const names = [...(networks ?? []), ...(storages ?? [])].flatMap(
      ({ value, label }) => (label ? [[value, label] as const] : []),
    );
    return columnsOf(targets, new Map(names));
  }, [targets, networks, storages]);

  return {
    users,
    columns,
    keepUser: (user: string) => setAddedUsers((added) => [...added, user]),
    keepTarget: (target: Target) =>
      setAddedTargets((added) => [...added, target]),
  };
}
