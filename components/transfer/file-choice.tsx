import { FileText, X } from "lucide-react";
import { useRef, type DragEvent } from "react";
import { Button, IconButton } from "../ui/button";

/** Anywhere else on a resource's page, a dropped file is imported. */
function claim(event: DragEvent) {
  event.preventDefault();
  event.stopPropagation();
}

/** One YAML, TOML or JSON file, chosen or dropped here. */
export function FileChoice({
  file,
  onFile,
}: {
  file: File | undefined;
  onFile(file: File | undefined): void;
}) {
  const picker = useRef<HTMLInputElement>(null);

  if (file) {
    return (
      <div className="card flex items-center gap-2 py-1 pr-1 pl-3 text-sm">
        <FileText className="text-muted" />
        <span className="min-w-0 flex-1 truncate font-mono">{file.name}</span>
        <IconButton label="Use another file" onClick={() => onFile(undefined)}>
          <X />
        </IconButton>
      </div>
    );
  }

  return (
    <div
      className="flex flex-wrap items-center justify-center gap-2 rounded-lg border border-dashed border-edge px-4 py-8 text-sm text-muted"
      onDragEnter={claim}
      onDragLeave={claim}
      onDragOver={claim}
      onDrop={(event) => {
        claim(event);
        onFile(event.dataTransfer.files[0]);
      }}
    >
      <Button className="text-ink" onClick={() => picker.current?.click()}>
        Choose a file…
      </Button>
      or drop one here.
      <input
        ref={picker}
        type="file"
        accept=".yaml,.yml,.toml,.json,.jsonc"
        hidden
        onChange={({ target }) => onFile(target.files?.[0])}
      />
    </div>
  );
}
