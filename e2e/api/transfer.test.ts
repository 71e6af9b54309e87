import { expect, it } from "vitest";
import { sample } from "@/forms/bucket/sample";
import { client, fails, startFormwork, succeeds } from "./harness";

const { admin } = await startFormwork();
const bucket = admin.api.at("/forms/bucket");

it.each(["application/json", "text/csv", "application/x-www-form-urlencoded"])(
  "imports a file's bytes when they are sent as %s",
  async (type) => {
    const bytes = Buffer.from("\ufeff10.0.0.1;rw\r\n", "utf16le");
    const call = admin.api
      .with({ "content-type": type })
      .post(
        "/forms/file-storage/import?filename=a.csv&into=/b",
        new Blob([bytes]),
      );
    const acl = [{ name: "10-0-0-1", target: "10.0.0.1", permission: "rw" }];
    expect(await succeeds(call)).toEqual({
      spec: { shares: [{ name: "b", path: "/b", acl }] },
      warnings: [],
      into: "/b",
    });
  },
);

it("refuses a broken file with its line and column", async () => {
  const problem = await fails(bucket.post("/import", "{\n  ]"), 422, "invalid");
  expect(problem).toMatchObject({ line: 2, column: 3 });
  expect(problem.detail).toMatch(/^Line 2, column 3: /);
});

it("refuses strangers, unknown kinds and files over the limit", async () => {
  await fails(client().post("/forms/bucket/import", "{}"), 401);
  await fails(admin.api.post("/forms/nothing/import", "{}"), 404);
  await fails(bucket.post("/import", " ".repeat(11 * 1024 * 1024)), 413);
});

it("exports to every format that it lists", async () => {
  const { items } = await succeeds(bucket.get("/export"));
  expect(items).toHaveLength(13);
  for (const { id } of items) {
    const file = await succeeds(bucket.post(`/export?format=${id}`, sample));
    expect(file.filename).toMatch(/^website-assets\.\w+\.\w+$/);
    // The sample has an empty filter, which no variable can hold.
    const lost = [expect.stringContaining("`/lifecycle/1/Filter`")];
    expect(file.warnings).toEqual(id === "env" ? lost : []);
  }
});

it("exports an unfinished spec with a warning", async () => {
  const spec = { cors: [{ AllowedMethods: ["GET"] }] };
  const file = await succeeds(
    bucket.post("/export?format=cors-json", { spec }),
  );
  expect(JSON.parse(file.text)).toEqual({ CORSRules: spec.cors });
  expect(file.warnings).toEqual([expect.stringContaining("Allowed origins")]);
});

it("says why a spec cannot be exported", async () => {
  const attempt = (format) =>
    bucket.post(`/export?format=${format}`, { spec: {} });
  expect((await fails(attempt("csv"), 400)).detail).toContain("aws-cli");
  expect((await fails(attempt("cors-xml"), 422)).detail).toContain("not set");
});
