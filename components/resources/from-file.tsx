import { useMutation } from "@tanstack/react-query";
import { useId, useState } from "react";
import { exactText } from "@/lib/formats/exact-text";
import { ImportError } from "@/lib/formats/file-error";
import { literal } from "@/lib/schema/describe";
import { problemOf } from "../api";
import { FileChoice } from "../transfer/file-choice";
import { FileFaults } from "../transfer/file-faults";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

export interface Upload {
  name: string;
  /** Whether the file's name becomes its path at the provider. */
  asksForPath: boolean;
  create(file: { name: string; text: string }): Promise<void>;
}

export function FromFile({
  name,
  asksForPath,
  create,
  onBack,
}: Upload & { onBack(): void }) {
  const id = useId();
  const [file, setFile] = useState<File>();
  const [path, setPath] = useState("");
  const creating = useMutation({
    async mutationFn(chosen: File) {
      const text = exactText(new Uint8Array(await chosen.arrayBuffer()));
      await create({ name: path.trim() || chosen.name, text });
    },
  });
  const { error } = creating;

  return (
    <form
      className="space-y-5"
      onSubmit={(event) => {
        event.preventDefault();
        if (file && !creating.isPending) creating.mutate(file);
      }}
    >
      <p className="text-sm text-muted">
        <Sentence>
          {`Choose the YAML, TOML or JSON file that ${literal(name)} starts as. Its comments and layout are kept.`}
        </Sentence>
      </p>
      <FileChoice
        file={file}
        onFile={(chosen) => {
          setFile(chosen);
          creating.reset();
        }}
      />
      {asksForPath && (
        <div className="space-y-1 text-sm">
          <label htmlFor={id} className="block font-medium">
            Path in the connection&apos;s folder
          </label>
          <input
            id={id}
            className="control block font-mono"
            placeholder={file?.name ?? "The file's own name"}
            spellCheck={false}
            value={path}
            onChange={({ target }) => setPath(target.value)}
          />
        </div>
      )}
      {error instanceof ImportError ? (
        <Notice tone="error">{error.message}</Notice>
      ) : (
        error && <FileFaults problem={problemOf(error)} />
      )}
      <div className="flex justify-between gap-2">
        <Button look="quiet" onClick={onBack}>
          Back
        </Button>
        <Button
          type="submit"
          look="primary"
          disabled={!file}
          busy={creating.isPending || creating.isSuccess}
        >
          Create
        </Button>
      </div>
    </form>
  );
}
