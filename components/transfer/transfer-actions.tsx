"use client";

import { Download, Upload } from "lucide-react";
import dynamic from "next/dynamic";
import { useState } from "react";
import { Button } from "../ui/button";
import { useFileDrop } from "./use-file-drop";

const ImportDialog = dynamic(() => import("./import-dialog"));
const ExportDialog = dynamic(() => import("./export-dialog"));

/** Import and Export. While it is mounted, the whole page takes a dropped file. */
export function TransferActions({ canImport }: { canImport: boolean }) {
  const [dialog, setDialog] = useState<"import" | "export">();
  const [files, setFiles] = useState<File[]>([]);
  const dragging = useFileDrop((dropped) => {
    if (!canImport) return;
    setFiles(dropped);
    setDialog("import");
  });

  function close() {
    setDialog(undefined);
    setFiles([]);
  }

  return (
    <>
      {canImport && (
        <Button look="quiet" onClick={() => setDialog("import")}>
          <Upload /> Import
        </Button>
      )}
      <Button look="quiet" onClick={() => setDialog("export")}>
        <Download /> Export
      </Button>
      {canImport && dialog === "import" && (
        <ImportDialog files={files} onFiles={setFiles} onClose={close} />
      )}
      {dialog === "export" && <ExportDialog onClose={close} />}
      {canImport && dragging && (
        <div className="pointer-events-none fixed inset-2 z-60 grid place-items-center rounded-xl border-2 border-dashed border-accent bg-surface/90">
          <div className="text-center">
            <p className="text-lg font-semibold">Drop the file to import it</p>
            <p className="text-sm text-muted">
              You will see what it changes first.
            </p>
          </div>
        </div>
      )}
    </>
  );
}
