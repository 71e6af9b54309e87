import { Panel } from "@/components/ui/page";
import { Sentence } from "@/components/ui/sentence";
import type { ObservedTable } from "@/lib/providers/observation";
import { Cell } from "./cell";

export function StatusTable({ table }: { table: ObservedTable }) {
  const { title, description, columns, rows, emptyText } = table;
  return (
    <Panel
      title={title}
      description={description && <Sentence>{description}</Sentence>}
    >
      {rows.length === 0 ? (
        <p className="text-sm text-muted">
          <Sentence>{emptyText}</Sentence>
        </p>
      ) : (
        <div
          role="group"
          aria-label={`${title}, as a table`}
          tabIndex={0}
          className="relative overflow-x-auto"
        >
          <table className="w-full min-w-lg text-left text-sm [&_:is(td,th)]:py-2 [&_:is(td,th)]:pr-4 [&_:is(td,th)]:align-top">
            <thead className="text-muted">
              <tr>
                {columns.map((column) => (
                  <th key={column} scope="col" className="font-medium">
                    {column}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <tr key={index} className="border-t">
                  {row.map((value, column) => (
                    <td key={column}>
                      <Cell value={value} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Panel>
  );
}
