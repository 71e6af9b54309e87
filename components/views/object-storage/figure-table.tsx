/** Each row is named by its first cell, and the other cells are figures. */
export function FigureTable({
  label,
  columns,
  rows,
}: {
  label: string;
  columns: string[];
  rows: string[][];
}) {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="card max-h-96 overflow-auto"
    >
      <table className="w-full text-right text-sm whitespace-nowrap tabular-nums [&_:is(td,th)]:px-3 [&_:is(td,th)]:py-1.5 [&_th:first-child]:text-left">
        <thead className="sticky top-0 bg-surface">
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col" className="font-medium">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...figures], row) => (
            <tr key={row} className="border-t">
              <th scope="row" className="font-normal">
                {name}
              </th>
              {figures.map((figure, column) => (
                <td key={column}>{figure}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
