import { useMemo, useState } from "react";
import {
  ABILITIES,
  accessTable,
  type AccessRow,
} from "@/forms/bucket/policy/access";
import { publicStatements } from "@/forms/bucket/policy/public";
import { readPolicy } from "@/forms/bucket/policy/statement";
import { capitalized } from "@/forms/bucket/wording";
import { isObject } from "@/lib/patch/json";
import type { Settled } from "@/components/editor/use-settled";
import { useScope } from "@/components/form/scope";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Panel } from "@/components/ui/page";
import { Reaches } from "./reaches";

const TITLE = "Who can do what";
const FIRST_ROWS = 20;

export function AccessTable({ spec: { policy } }: Settled) {
  const { context } = useScope().store;
  const [showAll, setShowAll] = useState(false);
  const { rows, isPublic } = useMemo(() => {
    const read = readPolicy(policy, context);
    const isPublic = publicStatements(read).length > 0;
    return { rows: accessTable(read), isPublic };
  }, [policy, context]);

  if (policy !== undefined && !isObject(policy)) {
    return <Panel title={TITLE} description="Fix the JSON to see this." />;
  }
  if (!rows) {
    const description = `This policy ${isPublic ? "makes" : "does not make"} the bucket public. It has too many patterns to show as a table.`;
    return <Panel title={TITLE} description={description} />;
  }
  const shown = showAll ? rows : rows.slice(0, FIRST_ROWS);
  const inDoubt = rows.some((row) =>
    ABILITIES.some((ability) =>
      row[ability].some(({ decision }) => decision === "cannot-tell"),
    ),
  );

  return (
    <Panel
      title={TITLE}
      description="By this draft's policy alone. Ownership, users' own policies and ACLs may allow more."
      actions={
        <Badge tone={isPublic ? "warning" : "neutral"}>
          {isPublic ? "Public" : "Not public"}
        </Badge>
      }
    >
      <div className="@container">
        <table className="w-full table-fixed text-left text-sm">
          <thead className="text-xs text-muted @max-xl:hidden">
            <tr>
              {ABILITIES.map((ability) => (
                <th key={ability} scope="col" className="pb-2 font-medium">
                  {capitalized(ability)}
                </th>
              ))}
            </tr>
          </thead>
          {shown.map((row) => (
            <PrincipalRows key={row.principal ?? "*"} row={row} />
          ))}
        </table>
      </div>
      {shown.length < rows.length && (
        <Button onClick={() => setShowAll(true)}>Show all {rows.length}</Button>
      )}
      {inDoubt && (
        <p className="text-sm text-muted">
          “Cannot tell” means that the statement has a condition or variable
          that Formwork does not evaluate, such as the caller’s address.
        </p>
      )}
    </Panel>
  );
}

/** An ARN is too long for a column, so it has a line of its own. */
function PrincipalRows({ row }: { row: AccessRow }) {
  return (
    <tbody className="border-t">
      <tr>
        <th
          scope="rowgroup"
          colSpan={ABILITIES.length}
          className="pt-2.5 pb-1.5 font-medium wrap-anywhere"
        >
          {row.principal === undefined ? (
            "The public"
          ) : (
            <code>{row.principal}</code>
          )}
        </th>
      </tr>
      <tr className="align-top @max-xl:grid @max-xl:pb-1.5">
        {ABILITIES.map((ability) => (
          <td key={ability} className="pr-3 pb-1 @max-xl:flex @xl:pb-2.5">
            <span className="w-20 shrink-0 text-muted @xl:hidden">
              {capitalized(ability)}
            </span>
            <Reaches ability={ability} reaches={row[ability]} />
          </td>
        ))}
      </tr>
    </tbody>
  );
}
