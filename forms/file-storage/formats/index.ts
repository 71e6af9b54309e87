import { importFile } from "@/lib/formats/import-file";
import { specExports } from "@/lib/formats/spec-exports";
import type { Formats } from "@/lib/schema/tools";
import { files } from "../files";
import { service } from "../service";
import { writeAclList } from "./acl-list";
import { readFileStorage } from "./read";

export const formats: Formats = {
  read: (upload) => importFile(service, readFileStorage, upload),
  exports: [
    ...specExports,
    {
      id: "exports",
      label: "Shares, as /etc/exports",
      filename: "exports",
      part: "shares",
      write(spec) {
        const { exports = "" } = files.write(spec, "");
        // Its first line says that edits are overwritten, which a copy's are not.
        return { text: exports.replace(/^#.*\n+/, "") };
      },
    },
    {
      id: "csv",
      label: "Shares, as a CSV list of ACL entries",
      filename: "acl.csv",
      part: "shares",
      write: (spec) => ({ text: writeAclList(spec) }),
    },
  ],
};
