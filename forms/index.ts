import type { ResourceForm } from "@/lib/schema/form";
import { bucketForm } from "./bucket";
import { applicationForm, projectConfigForm } from "./deploio";
import { fileStorageForm } from "./file-storage";
import { nineBucketForm } from "./nine-bucket";
import { nineBucketUserForm } from "./nine-bucket-user";
import { objectStorageForm } from "./object-storage";
import { upcloudPermissionsForm } from "./upcloud-permissions";

export const resourceForms: ResourceForm[] = [
  bucketForm,
  fileStorageForm,
  objectStorageForm,
  upcloudPermissionsForm,
  nineBucketForm,
  nineBucketUserForm,
  applicationForm,
  projectConfigForm,
];

export function formFor(kind: string): ResourceForm | undefined {
  return resourceForms.find((form) => form.kind === kind);
}
