import { useMutation, useQuery } from "@tanstack/react-query";
import { Users } from "lucide-react";
import { useState } from "react";
import { api, problemOf } from "@/components/api";
import { useSettled } from "@/components/editor/use-settled";
import { LabelledSelect } from "@/components/transfer/labelled-select";
import { Button } from "@/components/ui/button";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import { EmptyState, Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import { literals } from "@/forms/bucket/wording";
import { attachedTo, namedRows } from "@/forms/object-storage/spec";
import { literal } from "@/lib/schema/describe";
import type { GroupList } from "@/lib/server/object-storage/group-members";
import { QueryState } from "./query-state";
import { useServicePath } from "./service";

export default function MembersPanel() {
  const path = useServicePath()("groups");
  const query = useQuery({
    queryKey: [path],
    queryFn: () => api<GroupList>("GET", path),
    meta: { live: true },
  });
  const list = query.data;

  return (
    <div className="space-y-4">
      <QueryState query={query} />
      {list?.locked && <Notice tone="neutral">{list.locked}</Notice>}
      {list &&
        (list.groups.length > 0 && list.users.length > 0 ? (
          <Membership {...list} />
        ) : (
          <EmptyState
            icon={Users}
            title={list.groups.length > 0 ? "No users yet" : "No groups yet"}
          >
            Add a group and its users on the Users tab, and apply that. Then put
            the users in the group here.
          </EmptyState>
        ))}
    </div>
  );
}

interface Write {
  method: "PUT" | "DELETE";
  group: string;
  user: string;
}

function Membership({ groups, users, locked }: GroupList) {
  const pathTo = useServicePath();
  const [chosen, setChosen] = useState({ group: "", user: "" });
  // Nothing is chosen for the user, so that no click grants by accident.
  const group = groups.find((name) => name === chosen.group) ?? "";
  const user = users.find((name) => name === chosen.user) ?? "";
  const applied = namedRows(useSettled().base, "groups").get(group);
  const policies = attachedTo(applied?.row);

  const write = useMutation({
    mutationFn: ({ method, group, user }: Write) =>
      api(method, pathTo("groups", group, "members", user)),
  });
  const button = (method: Write["method"]) => ({
    disabled: locked !== null || !group || !user,
    busy: write.isPending && write.variables.method === method,
    onClick: () => write.mutate({ method, group, user }),
  });
  const options = (names: string[]) => [
    { value: "", label: "Choose…" },
    ...names.map((value) => ({ value })),
  ];

  return (
    <Panel
      title="Add or remove a member"
      description="UpCloud cannot list who is in a group, so Formwork cannot show members or notice when they change. This takes effect at once, and is recorded in the audit log."
    >
      <div className="grid max-w-xl gap-4 sm:grid-cols-2">
        <LabelledSelect
          label="Group"
          options={options(groups)}
          value={group}
          onChange={(group) => setChosen({ group, user })}
        />
        <LabelledSelect
          label="User"
          options={options(users)}
          value={user}
          onChange={(user) => setChosen({ group, user })}
        />
      </div>
      {applied && (
        <p className="text-sm">
          <Sentence>
            {`Members of ${literal(group)} have ${policies.length > 0 ? literals(policies, Infinity) : "no policies"}.`}
          </Sentence>
        </p>
      )}
      <div className="flex flex-wrap gap-2">
        <Button look="primary" {...button("PUT")}>
          Add to group
        </Button>
        <Button {...button("DELETE")}>Remove from group</Button>
      </div>
      {write.error && <ProblemNotice problem={problemOf(write.error)} />}
      {write.isSuccess && (
        <Notice tone="good" role="status">
          <Sentence>{outcome(write.variables)}</Sentence>
        </Notice>
      )}
    </Panel>
  );
}

function outcome({ method, group, user }: Write): string {
  return method === "PUT"
    ? `UpCloud accepted ${literal(user)} as a member of ${literal(group)}.`
    : `${literal(user)} is not in ${literal(group)} now, whether or not it was before.`;
}
