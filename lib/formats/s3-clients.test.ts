import fc from "fast-check";
import { expect, test } from "vitest";
import { clientSetups } from "./s3-clients";

const account = {
  name: "media",
  endpoint: { url: "https://s3.example.com", region: "europe-1" },
  accessKeyId: "AKIA1",
  secretAccessKey: "a/b+c=",
};

const filesOf = (account) =>
  Object.fromEntries(
    clientSetups(account).flatMap(({ files }) =>
      files.map(({ path, text }) => [path, text]),
    ),
  );

test("each client gets the endpoint, the region and the key", () => {
  expect(filesOf(account)).toEqual({
    "~/.aws/config": `[profile media]
endpoint_url = https://s3.example.com
region = europe-1
request_checksum_calculation = when_required
response_checksum_validation = when_required
s3 =
  addressing_style = path
`,
    "~/.aws/credentials": `[media]
aws_access_key_id = AKIA1
aws_secret_access_key = a/b+c=
`,
    "~/.s3cfg-media": `[default]
access_key = AKIA1
secret_key = a/b+c=
host_base = s3.example.com
host_bucket = s3.example.com
bucket_location = europe-1
use_https = True
`,
  });
});

test("no text adds a setting to a file, or a word to a command", () => {
  const lines = (account) =>
    Object.values(filesOf(account)).map((text) => text.split(/[\r\n]/).length);
  const unit = fc.constantFrom(..."a\n\r]['\"$`; -~/");

  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }), (text) => {
      const odd = {
        name: text,
        endpoint: { ...account.endpoint, region: text },
        accessKeyId: text,
        secretAccessKey: text,
      };
      expect(lines(odd)).toEqual(lines(account));
      const [aws, s3cmd] = clientSetups(odd);
      expect(aws.command).toMatch(/^aws --profile='?[\w.-]+'? s3 ls$/);
      expect(s3cmd.command).toMatch(/^s3cmd -c ~\/\.s3cfg-[\w.-]+ ls$/);
    }),
  );
});
