import { REFERENCES } from "@/lib/schema/secrets";

/** A secret's reference means nothing to a reader. */
export const masked = (text: string) => text.replace(REFERENCES, "••••••••");
