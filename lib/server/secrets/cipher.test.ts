import { randomBytes } from "node:crypto";
import { expect, test, vi } from "vitest";
import { seal, unseal } from "./cipher";

vi.stubEnv("FORMWORK_SECRET_KEY", randomBytes(32).toString("base64"));
const secrets = { password: "sécret\0" };

test("secrets open again, and never look the same twice", () => {
  expect(unseal(seal(secrets, "row"), "row")).toEqual(secrets);
  expect(seal(secrets, "row")).not.toBe(seal(secrets, "row"));
});

test("secrets that were altered or moved to another row do not open", () => {
  const sealed = seal(secrets, "row");
  const altered = [...sealed].with(45, sealed[45] === "A" ? "B" : "A").join("");
  expect(() => unseal(altered, "row")).toThrow("unable to authenticate");
  expect(() => unseal(sealed, "other")).toThrow("unable to authenticate");
});
