import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";

/** A secret of which the server keeps only a hash. */
export function ShownOnce({
  label,
  secret,
  onDone,
}: {
  label: string;
  secret: string;
  onDone(): void;
}) {
  return (
    <div className="space-y-4">
      <CodeBlock label={label}>{secret}</CodeBlock>
      <div className="text-right">
        {/* The button that had the focus has just gone. */}
        <Button look="primary" autoFocus onClick={onDone}>
          Done
        </Button>
      </div>
    </div>
  );
}
