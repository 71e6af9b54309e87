import type { ResourceForm } from "@/lib/schema/form";
import { writeGrid } from "./policy/grid";

const name = "website-assets";

const deploy = "arn:aws:iam::123456789012:user/deploy";

export const sample: ResourceForm["sample"] = {
  name,
  spec: {
    versioning: "Enabled",
    cors: [
      {
        ID: "read-from-site",
        AllowedOrigins: ["https://example.com", "https://www.example.com"],
        AllowedMethods: ["GET", "HEAD"],
        MaxAgeSeconds: 3600,
      },
      {
        ID: "upload-from-admin",
        AllowedOrigins: ["https://admin.example.com"],
        AllowedMethods: ["PUT", "POST"],
        AllowedHeaders: ["content-type", "x-amz-*"],
        ExposeHeaders: ["ETag"],
      },
    ],
    lifecycle: [
      {
        ID: "delete-logs",
        Status: "Enabled",
        Filter: { Prefix: "logs/" },
        Expiration: { Days: 30 },
      },
      {
        ID: "tidy-up",
        Status: "Enabled",
        Filter: {},
        NoncurrentVersionExpiration: { NoncurrentDays: 90 },
        AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
      },
    ],
    policy: writeGrid(
      {
        publicRead: false,
        grants: [{ principal: deploy, role: "writer", prefix: "assets/" }],
      },
      undefined,
      { name },
    ),
    tags: { environment: "production", team: "web" },
  },
};
