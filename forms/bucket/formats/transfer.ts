import type { Transfer } from "@/lib/schema/tools";
import { combine } from "./combine";

export const transfer: Transfer = {
  accepts:
    "CORS or lifecycle rules as `aws s3api` JSON or S3 XML, a bucket policy, or a whole spec as JSON, YAML or TOML.",
  combine,
  formats: () => import("."),
};
