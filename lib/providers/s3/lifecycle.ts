import { createHash } from "node:crypto";
import type { LifecycleRule } from "@aws-sdk/client-s3";
import { normalizeRule } from "@/forms/bucket/lifecycle/normalize";
import { unusedId } from "@/forms/bucket/rule-id";
import { isObject, stableText, withMember, type Json } from "@/lib/patch/json";
import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";

/** The elements of a rule that the SDK reads and writes. */
const KNOWN_ELEMENTS = new Set([
  ...["Rule", "ID", "Status", "Filter", "And", "Prefix", "Tag", "Key", "Value"],
  ...["ObjectSizeGreaterThan", "ObjectSizeLessThan"],
  ...["Expiration", "Days", "Date", "ExpiredObjectDeleteMarker"],
  ...["Transition", "StorageClass"],
  ...["NoncurrentVersionExpiration", "NoncurrentVersionTransition"],
  ...["NoncurrentDays", "NewerNoncurrentVersions"],
  ...["AbortIncompleteMultipartUpload", "DaysAfterInitiation"],
]);

const LINE_BREAK = "a prefix that is only a line break";

/** Dates become text, and every server's spelling becomes the clean one. */
export function fromSdkRules(rules: LifecycleRule[]): Json[] {
  const plain: Json[] = JSON.parse(JSON.stringify(rules.map(withOneScope)));
  return plain.map(normalizeRule);
}

/** Some servers answer with both a `Prefix` and a `Filter`, or with neither. */
function withOneScope({ Prefix, Filter = {}, ...rule }: LifecycleRule) {
  if (!Prefix) return { ...rule, Filter };
  const filtered = Object.keys(Filter).length > 0;
  return filtered ? { ...rule, Prefix, Filter } : { ...rule, Prefix };
}

/** Only the clean spelling is safe: Ceph loses the prefix from its own. */
export function toSdkRules(rules: Json[]): LifecycleRule[] {
  return JSON.parse(JSON.stringify(rules.map(normalizeRule)), (key, value) => {
    if (key === "Prefix" && isLineBreak(String(value))) {
      const message = `Formwork cannot store ${LINE_BREAK}. Change the prefix.`;
      throw new ProviderError("refused", message);
    }
    return key === "Date" ? new Date(value) : value;
  });
}

/**
 * What the SDK loses from these rules without a word, if anything. Written back
 * without it, a rule could apply to more objects.
 */
export function lostInReading(xml: string): string | undefined {
  const [start, end] = [xml.indexOf("<Rule>"), xml.lastIndexOf("</Rule>")];
  const rules = start < 0 ? "" : xml.slice(start, end);

  for (const [, name = "", text = ""] of rules.matchAll(/<(\w+)>?([^<]*)/g)) {
    if (!KNOWN_ELEMENTS.has(name)) {
      return `the server's own setting ${literal(name.slice(0, 100))}`;
    }
    const decoded = text.replace(/&#(x0*[ad]|0*1[03]);/gi, "\n");
    if (name === "Prefix" && isLineBreak(decoded)) return LINE_BREAK;
  }
  return undefined;
}

/** The SDK takes such text for indentation, and reads it as empty. */
function isLineBreak(text: string): boolean {
  return text.trim() === "" && /[\r\n]/.test(text);
}

/** Names each rule that has no ID after its content, whatever its status. */
export function withRuleIds(rules: Json[]): Json[] {
  const named = [...rules];
  for (const [index, rule] of rules.entries()) {
    if (!isObject(rule) || rule.ID) continue;
    const content = normalizeRule({
      ...rule,
      ID: undefined,
      Status: undefined,
    });
    const digest = createHash("sha256").update(stableText(content));
    const id = unusedId(`rule-${digest.digest("hex").slice(0, 8)}`, named);
    named[index] = withMember(rule, "ID", id);
  }
  return named;
}
