import { conform, leftOut, type Stray } from "@/lib/formats/conform";
import { FileError } from "@/lib/formats/file-error";
import { readData, type Source } from "@/lib/formats/import-file";
import { itemsOf, membersOf, type Tree } from "@/lib/formats/tree";
import { groupBy } from "@/lib/patch/group-by";
import { bucketForm } from "..";
import { importRule } from "./lifecycle-rule";
import { findParts } from "./parts";
import { readS3Xml } from "./s3-xml";

const UNRECOGNISED =
  "This holds no bucket settings. Import CORS rules (`CORSRules`), lifecycle rules (`Rules`), a policy (`Statement`), tags or a bucket's spec, as JSON, XML, YAML or TOML.";

export function readBucket(source: Source): { tree: Tree } {
  const { text, syntax, warn } = source;
  if (syntax === "lines") throw new FileError(UNRECOGNISED, 0);
  const document =
    syntax === "xml"
      ? readS3Xml(source)
      : readData(text, syntax, bucketForm.kind);

  const given = findParts(document, warn);
  const strays: Stray[] = [];
  const tree = conform(bucketForm.root, given, (stray) => strays.push(stray));
  const parts = membersOf(tree);
  if (parts.size === 0) throw new FileError(UNRECOGNISED, document.offset);

  const policy = parts.get("policy");
  if (policy && !membersOf(policy).has("Statement")) {
    throw new FileError("A policy needs a `Statement` list.", policy.offset);
  }

  const byRule = groupBy(strays, ({ path: [part, index] }) =>
    part === "lifecycle" ? index : undefined,
  );
  for (const stray of byRule.get(undefined) ?? []) {
    warn(leftOut(stray), stray.offset);
  }

  const lifecycle = parts.get("lifecycle");
  if (lifecycle) {
    const list = membersOf(given).get("lifecycle");
    const originals = list?.value instanceof Map ? [list] : itemsOf(list);
    lifecycle.value = itemsOf(lifecycle).flatMap(
      (rule, index) =>
        importRule(rule, originals[index], byRule.get(index) ?? [], warn) ?? [],
    );
  }
  return { tree };
}
