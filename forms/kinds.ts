import type { ResourceForm } from "@/lib/schema/form";

/** Each loads on use, so that an editor fetches no other kind's form. */
export const BUILT_IN_KINDS: Record<string, () => Promise<ResourceForm>> = {
  bucket: async () => (await import("./bucket")).bucketForm,
  "file-storage": async () => (await import("./file-storage")).fileStorageForm,
  "object-storage": async () =>
    (await import("./object-storage")).objectStorageForm,
  "upcloud-permissions": async () =>
    (await import("./upcloud-permissions")).upcloudPermissionsForm,
  "nine-bucket": async () => (await import("./nine-bucket")).nineBucketForm,
  "nine-bucket-user": async () =>
    (await import("./nine-bucket-user")).nineBucketUserForm,
  application: async () => (await import("./deploio")).applicationForm,
  "project-config": async () => (await import("./deploio")).projectConfigForm,
  provisioning: async () => (await import("./provisioning")).provisioningForm,
};
