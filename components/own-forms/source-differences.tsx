import { SOURCE_TYPES, type FormSource } from "@/forms/custom/sources/source";
import { unifiedDiff } from "@/lib/formats/line-changes";
import { keysOf, member } from "@/lib/patch/json";
import { DiffLines } from "../review/text-diff";

const MAX_LINES = 1000;

function textsOf({ files, title, description, main, type }: FormSource) {
  const settings = Object.entries({
    Title: title,
    Description: description,
    "Main file": main,
    "Written as": type && SOURCE_TYPES[type],
  })
    .filter(([, value]) => value !== undefined)
    .map(([label, value]) => `${label}: ${value}\n`);
  // No file has an empty name.
  return { ...files, "": settings.join("") || undefined };
}

export function SourceDifferences(props: {
  before: FormSource;
  after: FormSource;
}) {
  const [before, after] = [textsOf(props.before), textsOf(props.after)];
  const changed = keysOf(before, after).filter(
    (name) => member(before, name) !== member(after, name),
  );
  if (changed.length === 0) return <p className="text-muted">Nothing.</p>;

  return (
    <div className="space-y-3">
      {changed.map((name) => {
        const [old, next] = [member(before, name), member(after, name)];
        const lines = unifiedDiff(String(old ?? ""), String(next ?? ""));
        const title = name || "Settings";
        return (
          <div key={name} className="space-y-1">
            <p className="text-xs text-muted">
              <span className="font-mono text-ink">{title}</span>
              {name && old === undefined && ", added"}
              {name && next === undefined && ", removed"}
              {lines.length > MAX_LINES && ". Only the start is shown."}
            </p>
            <DiffLines
              label={`Changes to ${title}`}
              diff={lines.slice(0, MAX_LINES).join("\n")}
            />
          </div>
        );
      })}
    </div>
  );
}
