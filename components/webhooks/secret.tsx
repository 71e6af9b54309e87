import { Button } from "../ui/button";
import { CodeBlock } from "../ui/code-block";

export function Secret({ secret, onDone }: { secret: string; onDone(): void }) {
  return (
    <div className="space-y-4">
      <p className="text-sm text-muted">
        Copy the signing secret now, because it is not shown again. With it, any
        Standard Webhooks library can check that a request came from here.
      </p>
      <CodeBlock label="secret">{secret}</CodeBlock>
      <div className="flex justify-end">
        <Button autoFocus look="primary" onClick={onDone}>
          Done
        </Button>
      </div>
    </div>
  );
}
