import type { ResourceForm } from "@/lib/schema/form";
import { bucketForm } from "./bucket";
import { fileStorageForm } from "./file-storage";

export const resourceForms: ResourceForm[] = [bucketForm, fileStorageForm];

export function formFor(kind: string): ResourceForm | undefined {
  return resourceForms.find((form) => form.kind === kind);
}
