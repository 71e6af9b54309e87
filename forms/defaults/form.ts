import * as z from "zod";
import { regionName } from "@/forms/account/names";
import { originWarnings } from "@/forms/bucket/cors/origin";
import { tagKey, tagValue } from "@/forms/bucket/settings";
import {
  hasPlaceholder,
  parseTemplate,
} from "@/lib/layers/interpolation/template";
import { group, keyValueMap } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { chips, optional, text } from "@/lib/schema/inputs";

const MAX_ORIGINS = 100;

/** Whether a name is defined depends on the environment, so it is not judged here. */
function* wellFormed(value: string): Iterable<Finding> {
  const last = parseTemplate(value).at(-1);
  if (typeof last !== "object" || !("malformed" in last)) return;
  yield {
    message: `${literal(last.malformed)} is not a placeholder. Write one as \`{{env.NAME}}\`.`,
  };
}

function* checkRegion(region: string): Iterable<Finding> {
  if (hasPlaceholder(region)) return yield* wellFormed(region);
  const [issue] = regionName.safeParse(region).error?.issues ?? [];
  if (issue) yield { message: issue.message };
}

function* checkOrigins(origins: string[]): Iterable<Finding> {
  if (origins.length > MAX_ORIGINS) {
    yield { message: `At most ${MAX_ORIGINS} are allowed; remove some.` };
  }
  for (const [index, origin] of origins.entries()) {
    for (const { message } of wellFormed(origin)) {
      yield { path: [index], message };
    }
  }
  for (const warning of originWarnings(origins)) {
    if (!hasPlaceholder(origins[Number(warning.path?.[0])])) yield warning;
  }
}

const fields = {
  region: optional(
    text({
      label: "Region",
      help: "An UpCloud zone or region, or a Nine location. A kind takes only one of its own.",
      placeholder: "Inherit",
      mono: true,
      schema: z.string().max(256),
      rules: [checkRegion],
    }),
  ),
  labels: optional(
    keyValueMap({
      label: "Labels",
      help: "A bucket's tags, or an UpCloud service's labels. They add to the inherited ones.",
      rowLabel: "Label",
      max: 50,
      emptyText: "None in this layer.",
      key: tagKey,
      value: text({
        label: "Value",
        mono: true,
        blank: true,
        initial: "",
        schema: tagValue.schema,
        rules: [wellFormed],
      }),
    }),
  ),
  origins: optional(
    chips({
      label: "Origins",
      help: "The sites that a new bucket's CORS allows. They replace the inherited ones.",
      placeholder: "https://app.example.com",
      item: z.string().min(1, "Remove the empty entry.").max(256),
      rules: [checkOrigins],
    }),
  ),
};

/** Empty while absent, so that two people can each add its first setting. */
const layer = (label: string) => optional(group(fields, { label, empty: {} }));

export const defaultsForm = singleSection(
  group(
    {
      workspace: layer("Workspace"),
      dev: layer("dev"),
      test: layer("test"),
      prod: layer("prod"),
    },
    { label: "Defaults" },
  ),
);
