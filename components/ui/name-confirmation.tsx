export function NameConfirmation({
  name,
  value,
  onChange,
}: {
  name: string;
  value: string;
  onChange(value: string): void;
}) {
  return (
    <label className="block text-sm">
      <span className="font-medium">
        Type <code className="text-loss">{name}</code> to confirm
      </span>
      <input
        className="control mt-1 block font-mono"
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange(target.value.trim())}
      />
    </label>
  );
}
