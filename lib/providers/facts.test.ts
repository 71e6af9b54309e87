import { expect, test } from "vitest";
import { listeningAt } from "./ganesha/address";
import { bucketFacts } from "./s3/addresses";

const keys = { region: "eu-west-1", accessKeyId: "a", secretAccessKey: "b" };
const AWS = "https://s3.eu-west-1.amazonaws.com";
const OWN = "https://s3.example.com";

// These addresses are only worked out, and nothing is sent.
test.each([
  ["site", {}, AWS, "https://site.s3.eu-west-1.amazonaws.com"],
  ["a.site", {}, AWS, `${AWS}/a.site`],
  ["site", { endpoint: `${OWN}/` }, OWN, `${OWN}/site`],
])("the bucket %s on %j has its address", async (name, more, endpoint, url) => {
  expect(await bucketFacts(name, { ...keys, ...more })).toEqual({
    endpoint,
    region: "eu-west-1",
    url,
  });
});

test.each([
  ["", undefined, 2049],
  ["Bind_addr = 0.0.0.0;", undefined, 2049],
  ["Bind_addr = ::;", undefined, 2049],
  ["Bind_Addr = 10.0.0.5; NFS_Port = 12049;", "10.0.0.5", 12049],
  ["Bind_addr = fd00::5;", "[fd00::5]", 2049],
])("Ganesha with `%s` is mounted from %s", (settings, address, port) => {
  const files = ["NFSv4 { }", `NFS_CORE_PARAM { ${settings} }`];
  expect(listeningAt(files)).toEqual({ address, port });
});
