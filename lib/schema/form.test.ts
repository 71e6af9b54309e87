import { describe, expect, it } from "vitest";
import { exampleRoot as root } from "@/e2e/example-form";
import { located } from "@/e2e/form-editor";
import { toDraft } from "./draft";
import { initialValue } from "./field";
import { tailorForm, toJsonSchema } from "./form";
import { validate, validateDraft } from "./validate";

describe("the JSON Schema", () => {
  const schema = toJsonSchema(root.schema);
  const { title, secret, rules, tags } = schema.properties;

  it("has labels as titles and help as descriptions", () => {
    expect(schema.title).toBe("Example");
    expect(title).toEqual({
      type: "string",
      title: "Title",
      description: "Shown in lists.",
    });
    expect([rules.title, rules.items.title, tags.title]).toEqual([
      "Rules",
      "Rule",
      "Tags",
    ]);
    expect(secret.writeOnly).toBe(true);
  });

  it("has the limits of lists, maps, texts and choices", () => {
    expect(rules.maxItems).toBe(5);
    expect(rules.items.properties).toMatchObject({
      id: { maxLength: 8 },
      mode: { enum: ["open", "limited"] },
      expiry: { anyOf: [{ properties: { days: { minimum: 0 } } }, {}] },
    });
    expect(tags).toMatchObject({
      type: "object",
      maxProperties: 3,
      propertyNames: { maxLength: 12 },
      additionalProperties: { type: "string" },
    });
  });

  it("requires neither optional nor conditional fields", () => {
    expect(schema.required).toEqual(["title"]);
    expect(rules.items.required).toEqual(["id", "mode"]);
    expect(rules.items.properties.limit.title).toBe("Limit");
  });

  it("allows fields that it does not know", () => {
    expect(schema.additionalProperties).toBeUndefined();
  });
});

describe("a form tailored to a provider", () => {
  const form = {
    root,
    sections: [
      { id: "main", title: "Main", fields: ["title", "note", "enabled"] },
      { id: "tags", title: "Tags", fields: ["tags"] },
    ],
  };
  const tailored = tailorForm(form, {
    unsupported: ["note", "tags"],
    required: ["enabled"],
  });

  it("hides what is unsupported, and sections that this empties", () => {
    expect(tailored.sections).toEqual([
      { id: "main", title: "Main", fields: ["title", "enabled"] },
    ]);
    expect(initialValue(tailored.root)).toEqual({});
  });

  it("refuses an unsupported value, and offers to remove it", () => {
    const spec = { title: "T", enabled: false, tags: { a: "b" } };
    expect(validate(tailored.root, spec, {})).toMatchObject([
      {
        message: "This provider does not support it; leave it out.",
        fix: { path: ["tags"], value: undefined },
      },
    ]);
  });

  it("insists on what the provider requires, without affecting the original", () => {
    const draft = toDraft(root, { title: "T" }, {});
    expect(validateDraft(root, draft, {})).toEqual([]);
    expect(located(validateDraft(tailored.root, draft, {}))).toEqual([
      "error /enabled",
    ]);
  });
});
