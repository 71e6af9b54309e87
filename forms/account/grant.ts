import type { JsonObject } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import { optional, picker, select, text } from "@/lib/schema/inputs";
import { objectName, plainLine } from "./names";

export const EVERY_KIND = "*";

const whenType =
  (wanted: string) =>
  ({ type }: JsonObject) =>
    type === wanted;

export const grantFields = {
  resource: objectName,
  key: plainLine.min(1).max(128),
  value: plainLine.max(256),
};

export const grantForm = (
  resources: string[],
  kinds: { kind: string; title: string }[],
) =>
  singleSection(
    group(
      {
        type: select({
          label: "May edit",
          initial: "resource",
          options: [
            {
              value: "resource",
              label: "One resource",
              hint: "Until it is removed.",
            },
            {
              value: "kind",
              label: "A kind",
              hint: "Also those that are added later.",
            },
            {
              value: "label",
              label: "By label",
              hint: "Whatever has a tag or label. Only owners can then add or remove it.",
            },
          ],
        }),
        resource: picker({
          label: "Resource",
          when: whenType("resource"),
          options: resources.map((value) => ({ value })),
          schema: grantFields.resource,
        }),
        kind: select({
          label: "Kind",
          when: whenType("kind"),
          options: [
            { value: EVERY_KIND, label: "Every kind" },
            ...kinds.map(({ kind, title }) => ({ value: kind, label: title })),
          ],
        }),
        key: text({
          label: "Key",
          mono: true,
          placeholder: "team",
          when: whenType("label"),
          schema: grantFields.key,
        }),
        value: optional(
          text({
            label: "Value",
            mono: true,
            help: "It must match exactly. Empty matches only an empty value.",
            when: whenType("label"),
            schema: grantFields.value,
          }),
        ),
      },
      { label: "Grant" },
    ),
  );
