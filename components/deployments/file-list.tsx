"use client";

import { Download } from "lucide-react";
import { saveFile } from "../transfer/save-file";
import { IconButton } from "../ui/button";
import { CodeBlock } from "../ui/code-block";
import { Disclosure } from "../ui/disclosure";

export interface ListedFile {
  name: string;
  text: string;
  /** Without it, the file can only be read. */
  downloadable?: boolean;
  remark?: string;
}

export function FileList({ files }: { files: ListedFile[] }) {
  return (
    <ul className="space-y-3">
      {files.map(({ name, text, downloadable, remark }) => (
        <li key={name} className="relative wrap-anywhere [&_summary]:mr-9">
          <Disclosure title={name}>
            <CodeBlock label={name}>{text}</CodeBlock>
          </Disclosure>
          {downloadable && (
            <IconButton
              label={`Download ${name}`}
              className="absolute -top-1 right-0"
              onClick={() => saveFile(name, text)}
            >
              <Download />
            </IconButton>
          )}
          {remark && <p className="mt-1 pl-5 text-xs text-muted">{remark}</p>}
        </li>
      ))}
    </ul>
  );
}
