import { count } from "@/lib/schema/messages";
import type { Api } from "./api";
import { listPage } from "./buckets";
import { S3Refusal } from "./failure";

export async function testConnection(api: Api): Promise<string> {
  try {
    const { Buckets = [], ContinuationToken } = await listPage(api);
    const buckets = count(Buckets.length, "bucket");
    return `Connected. This key can see ${ContinuationToken ? "more than " : ""}${buckets}.`;
  } catch (error) {
    // S3 has other codes for an unknown key and a wrong secret.
    const denied = error instanceof S3Refusal && error.code === "AccessDenied";
    if (!denied || error.reason === "clock") throw error;
    return "Connected, but this key may not list buckets. To adopt one, type its name.";
  }
}
