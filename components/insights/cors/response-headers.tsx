export function ResponseHeaders({
  headers,
}: {
  headers: Record<string, string>;
}) {
  const entries = Object.entries(headers);
  if (entries.length === 0) return null;
  return (
    <ul
      aria-label="Response headers"
      className="space-y-0.5 rounded-md bg-sunken p-2.5 font-mono text-xs wrap-anywhere"
    >
      {entries.map(([name, value]) => (
        <li key={name} className="pl-3 -indent-3">
          <span className="text-muted">{name}:</span> {value}
        </li>
      ))}
    </ul>
  );
}
