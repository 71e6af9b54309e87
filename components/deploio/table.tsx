import type { ReactNode } from "react";

/** Each row is a heading and its cells. On a narrow screen, they stack. */
export function Table({
  columns,
  rows,
}: {
  columns: string[];
  rows: { key: string; cells: ReactNode[] }[];
}) {
  const cell = "align-top wrap-anywhere max-sm:block sm:py-2 sm:pr-4";
  return (
    <table className="w-full text-left text-sm sm:table-fixed">
      <thead className="text-xs text-muted max-sm:sr-only">
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col" className="pr-4 pb-2 font-medium">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, cells: [heading, ...cells] }) => (
          <tr
            key={key}
            className="border-t max-sm:block max-sm:space-y-1 max-sm:py-2"
          >
            <th scope="row" className={`${cell} font-medium`}>
              {heading}
            </th>
            {cells.map((content, index) => (
              <td key={index} className={cell}>
                {content}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
