import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import type { JsonObject } from "@/lib/patch/json";
import { keyFor } from "./key";

const ALGORITHM = "aes-256-gcm";

/** `owner` is authenticated too, so a sealed value cannot move to another row. */
export function seal(secrets: JsonObject, owner: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv(ALGORITHM, keyFor("secrets"), nonce);
  cipher.setAAD(Buffer.from(owner));
  const data = Buffer.concat([
    cipher.update(JSON.stringify(secrets)),
    cipher.final(),
  ]);
  const sealed = Buffer.concat([nonce, cipher.getAuthTag(), data]);
  return `v1.${sealed.toString("base64")}`;
}

export function unseal(text: string, owner: string): JsonObject {
  const sealed = Buffer.from(text.slice("v1.".length), "base64");
  const nonce = sealed.subarray(0, 12);
  const cipher = createDecipheriv(ALGORITHM, keyFor("secrets"), nonce);
  cipher.setAAD(Buffer.from(owner));
  cipher.setAuthTag(sealed.subarray(12, 28));
  const data = Buffer.concat([
    cipher.update(sealed.subarray(28)),
    cipher.final(),
  ]);
  return JSON.parse(data.toString());
}
