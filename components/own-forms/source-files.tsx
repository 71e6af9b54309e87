import { clsx } from "clsx";
import { FilePlus, Pencil, Trash2, Upload } from "lucide-react";
import { useRef, useState } from "react";
import type { FormSource, SourceProblem } from "@/forms/custom/sources/source";
import { isError } from "@/lib/schema/issue";
import { useFileDrop } from "../transfer/use-file-drop";
import { IssueBadge } from "../ui/badge";
import { Button, IconButton } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { SourcePane, SourceRemarks } from "../ui/source-pane";
import { FileNameDialog } from "./file-name-dialog";
import { readUploads } from "./uploads";

type Entries = [name: string, text: string][];

/** A form's files, one open at a time, with their problems. */
export function SourceFiles({
  source,
  problems,
  onChange,
}: {
  source: FormSource;
  problems: SourceProblem[];
  /** Without it, they can only be read. */
  onChange?(source: FormSource): void;
}) {
  const entries: Entries = Object.entries(source.files);
  const [chosen, choose] = useState(source.main);
  const [target, setTarget] = useState<SourceProblem>();
  const [naming, setNaming] = useState<{ name?: string }>();
  const [faults, setFaults] = useState<string[]>([]);
  const picker = useRef<HTMLInputElement>(null);
  const [name = "", text = ""] =
    entries.find(([other]) => other === chosen) ?? entries[0] ?? [];
  const others = entries.filter(([other]) => other !== name);

  /** What was detected for a main file does not hold for its successor. */
  function setFiles(next: Entries, main = source.main) {
    const files = Object.fromEntries(next);
    const lost = main !== undefined && !Object.hasOwn(files, main);
    const choices = lost ? { main: undefined, type: undefined } : { main };
    onChange?.({ ...source, files, ...choices });
  }

  function show(file: string | undefined, problem?: SourceProblem) {
    choose(file);
    setTarget(problem);
  }

  function setName(given: string) {
    show(given);
    if (!naming?.name) return setFiles([...entries, [given, ""]]);
    const rename = (other: string) => (other === name ? given : other);
    const main = source.main && rename(source.main);
    setFiles(
      entries.map(([other, text]) => [rename(other), text]),
      main,
    );
  }

  async function upload(files: File[]) {
    const { texts, faults } = await readUploads(files);
    setFaults(faults);
    if (texts.size === 0) return;
    // An upload has no folder, and replaces the file that has its name.
    const added = [...texts].map(([given, text]): Entries[number] => [
      entries.find(([other]) => other.endsWith(`/${given}`))?.[0] ?? given,
      text,
    ]);
    setFiles([...entries.filter(([, text]) => text.trim()), ...added]);
    show(added[0]?.[0]);
  }
  const isOver = useFileDrop((files) => onChange && void upload(files));

  const problemsIn = (name: string) => problems.filter((p) => p.file === name);
  return (
    <div className="space-y-2">
      <div className="flex flex-wrap items-center gap-1">
        <div
          role="group"
          aria-label="Files"
          className="flex min-w-0 flex-auto flex-wrap gap-1"
        >
          {entries.map(([file]) => (
            <button
              key={file}
              type="button"
              aria-pressed={file === name}
              className="flex min-h-8 items-center gap-1.5 rounded-md px-2.5 font-mono text-xs wrap-anywhere text-muted hover:bg-sunken aria-pressed:bg-accent-soft aria-pressed:text-ink"
              onClick={() => show(file)}
            >
              {file}
              <IssueBadge
                errors={problemsIn(file).filter(isError).length}
                warnings={problemsIn(file).length}
              />
            </button>
          ))}
        </div>
        {onChange && (
          <>
            <IconButton
              label="Rename this file"
              onClick={() => setNaming({ name })}
            >
              <Pencil />
            </IconButton>
            {others.length > 0 && (
              <ConfirmButton
                look="quiet"
                aria-label="Remove this file"
                title="Remove this file"
                className="w-8 px-0!"
                question={`Remove ${name}?`}
                consequence="Saved versions keep their copy of it."
                verb="Remove"
                onConfirm={async () => setFiles(others)}
              >
                <Trash2 />
              </ConfirmButton>
            )}
            <IconButton label="New file" onClick={() => setNaming({})}>
              <FilePlus />
            </IconButton>
            <Button onClick={() => picker.current?.click()}>
              <Upload /> Upload…
            </Button>
            <input
              ref={picker}
              type="file"
              multiple
              hidden
              onChange={({ target }) => {
                void upload([...(target.files ?? [])]);
                // Or the same file could not be chosen again.
                target.value = "";
              }}
            />
          </>
        )}
      </div>
      {faults.map((fault) => (
        <Notice key={fault} tone="error">
          <Sentence>{fault}</Sentence>
        </Notice>
      ))}
      <SourcePane
        key={name}
        label={`Source of ${name}`}
        placeholder={
          "Paste a JSON Schema, a CRD, a TypeDialog form\nor a sample file, or drop files here."
        }
        className={clsx("h-[48vh] min-h-64", isOver && onChange && "outline-2")}
        value={text}
        remarks={problemsIn(name)}
        target={target}
        onChange={onChange && ((text) => setFiles([...entries, [name, text]]))}
      />
      <SourceRemarks
        remarks={problems}
        onSelect={(problem) => show(problem.file, problem)}
      />
      {naming && (
        <FileNameDialog
          name={naming.name}
          taken={Object.keys(source.files)}
          onName={setName}
          onClose={() => setNaming(undefined)}
        />
      )}
    </div>
  );
}
