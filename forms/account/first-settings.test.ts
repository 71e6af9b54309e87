import { expect, test } from "vitest";
import { BUILT_IN_KINDS } from "../kinds";
import { editableForm } from "../resource-form";
import { firstSettingsForm } from "./first-settings";

test.for([
  ["application", "dockerfileBuild"],
  ["file-storage", "encrypted"],
  ["nine-bucket", undefined],
])(
  "a local %s is asked only for what it cannot get later",
  async ([kind, key]) => {
    const where = { provider: "local", remoteId: "shop" };
    const editable = editableForm(await BUILT_IN_KINDS[kind](), where);
    const form = firstSettingsForm(editable, editable.form.initial("shop"));
    expect(form?.sections[0].fields).toEqual(key && [key]);
  },
);
