import type { Preset } from "@/lib/schema/field";

export const READ_FROM_ANYWHERE = {
  ID: "read-from-anywhere",
  AllowedOrigins: ["*"],
  AllowedMethods: ["GET", "HEAD"],
  MaxAgeSeconds: 86400,
};

/** Those that trust a site leave its origin to be filled in. */
export const presets: Preset[] = [
  {
    label: "Read from any site",
    hint: "For public fonts, images and scripts",
    value: READ_FROM_ANYWHERE,
  },
  {
    label: "Read from my site",
    hint: "Downloads and range requests, from origins that you name",
    value: {
      ID: "read-from-site",
      AllowedMethods: ["GET", "HEAD"],
      AllowedHeaders: ["range"],
      ExposeHeaders: ["Content-Range", "ETag"],
      MaxAgeSeconds: 3600,
    },
  },
  {
    label: "Upload from my site",
    hint: "Presigned and multipart uploads, from origins that you name",
    value: {
      ID: "upload-from-site",
      AllowedMethods: ["PUT", "POST"],
      AllowedHeaders: ["*"],
      ExposeHeaders: ["ETag"],
      MaxAgeSeconds: 3600,
    },
  },
  {
    label: "Local development",
    hint: "Every method, from port 3000 on localhost",
    value: {
      ID: "local-development",
      AllowedOrigins: ["http://localhost:3000"],
      AllowedMethods: ["GET", "HEAD", "PUT", "POST", "DELETE"],
      AllowedHeaders: ["*"],
      ExposeHeaders: ["ETag"],
    },
  },
];
