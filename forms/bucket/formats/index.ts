import { importFile } from "@/lib/formats/import-file";
import { specExports } from "@/lib/formats/spec-exports";
import type { ExportFormat, Formats } from "@/lib/schema/tools";
import { bucketForm } from "..";
import { writeCommands } from "./commands";
import { readBucket } from "./read";
import { s3apiFile } from "./s3api-file";
import { writeS3Xml } from "./s3-xml";

function asJson(part: string, label: string): ExportFormat {
  return {
    id: `${part}-json`,
    label: `${label}, as aws s3api JSON`,
    filename: `${part}.json`,
    part,
    write: (spec) => ({ text: s3apiFile(spec, part) }),
  };
}

function asXml(part: string, label: string, root: string): ExportFormat {
  return {
    id: `${part}-xml`,
    label: `${label}, as S3 XML`,
    filename: `${part}.xml`,
    part,
    write: (spec) => ({
      text: writeS3Xml(root, JSON.parse(s3apiFile(spec, part))),
    }),
  };
}

export const formats: Formats = {
  read: (upload) => importFile(bucketForm.root, readBucket, upload),
  exports: [
    ...specExports,
    {
      id: "aws-cli",
      label: "Everything, as aws s3api commands",
      filename: "s3api.sh",
      write: writeCommands,
    },
    asJson("cors", "CORS rules"),
    asXml("cors", "CORS rules", "CORSConfiguration"),
    asJson("lifecycle", "Lifecycle rules"),
    asXml("lifecycle", "Lifecycle rules", "LifecycleConfiguration"),
    asJson("policy", "Bucket policy"),
    asJson("tags", "Tags"),
    asJson("versioning", "Versioning"),
  ],
};
