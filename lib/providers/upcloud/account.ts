import * as z from "zod";
import { literal } from "@/lib/schema/describe";
import type { Api } from "./api";

const accountAnswer = z.object({
  account: z.object({ username: z.string(), credits: z.unknown().optional() }),
});

/** The account that the credentials belong to. */
export async function ownAccount(api: Api) {
  const call = { path: ["account"], purpose: "sign in to UpCloud" };
  return (await api.get(call, accountAnswer)).account;
}

export async function testConnection(api: Api): Promise<string> {
  const { username, credits } = await ownAccount(api);
  const found = `Signed in to UpCloud as ${literal(username)}.`;
  return typeof credits === "number" && credits <= 0
    ? `${found} The account shows no credit, so UpCloud may refuse new services.`
    : found;
}
