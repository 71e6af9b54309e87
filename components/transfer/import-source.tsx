import { FileText, X } from "lucide-react";
import { useId, useRef } from "react";
import { Button, IconButton } from "../ui/button";

/** The chosen file, or else a place to paste and a way to choose one. */
export function ImportSource({
  file,
  text,
  onFiles,
  onText,
}: {
  file: File | undefined;
  text: string;
  onFiles(files: File[]): void;
  onText(text: string): void;
}) {
  const id = useId();
  const picker = useRef<HTMLInputElement>(null);

  if (file) {
    return (
      <div className="card flex items-center gap-2 py-1 pr-1 pl-3 text-sm">
        <FileText className="text-muted" />
        <span className="min-w-0 flex-1 truncate font-mono">{file.name}</span>
        <IconButton label="Use another file" onClick={() => onFiles([])}>
          <X />
        </IconButton>
      </div>
    );
  }

  return (
    <div className="space-y-2">
      <label htmlFor={id} className="sr-only">
        Text to import
      </label>
      <textarea
        id={id}
        rows={5}
        wrap="off"
        spellCheck={false}
        placeholder="Paste the text here"
        className="control block py-2 font-mono text-xs leading-5"
        value={text}
        onChange={({ target }) => onText(target.value)}
      />
      <div className="flex flex-wrap items-center gap-2 text-sm text-muted">
        <Button className="text-ink" onClick={() => picker.current?.click()}>
          Choose a file…
        </Button>
        or drop one anywhere on the page.
      </div>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => onFiles([...(target.files ?? [])])}
      />
    </div>
  );
}
