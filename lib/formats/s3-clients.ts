import * as z from "zod";
import { shellWord } from "./shell";

export const clientSetupSchema = z.object({
  client: z.string(),
  title: z.string(),
  files: z.array(z.object({ path: z.string(), text: z.string() })),
  command: z.string().describe("Lists the buckets, to try it out."),
});

export type ClientSetup = z.infer<typeof clientSetupSchema>;

interface Account {
  /** Keeps these settings apart from the user's others. */
  name: string;
  endpoint: { url: string; region: string };
  accessKeyId?: string;
  secretAccessKey?: string;
}

/** These files have no escapes, and a line break would start a new setting. */
const oneLine = (value: string) =>
  value.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "\uFFFD");

function section(title: string, settings: Record<string, string>): string {
  const lines = Object.entries(settings).map(
    ([key, value]) => `${key} = ${oneLine(value)}\n`,
  );
  return `[${title}]\n${lines.join("")}`;
}

/** Settings for common S3 clients. A key that is not given is a placeholder. */
export function clientSetups({
  name,
  endpoint: { url, region },
  accessKeyId = "ACCESS_KEY_ID",
  secretAccessKey = "SECRET_ACCESS_KEY",
}: Account): ClientSetup[] {
  const profile = name.replace(/[^\w.-]/g, "-");
  const { host, protocol } = new URL(url);

  const awsConfig = section(`profile ${profile}`, {
    endpoint_url: url,
    region,
    // Many compatible servers refuse the checksums that the CLI adds by default.
    request_checksum_calculation: "when_required",
    response_checksum_validation: "when_required",
  });
  const awsCredentials = section(profile, {
    aws_access_key_id: accessKeyId,
    aws_secret_access_key: secretAccessKey,
  });
  const s3cmdConfig = section("default", {
    access_key: accessKeyId,
    secret_key: secretAccessKey,
    host_base: host,
    // Without %(bucket)s in it, s3cmd puts the bucket in the path.
    host_bucket: host,
    bucket_location: region,
    use_https: protocol === "https:" ? "True" : "False",
  });
  const s3cmdPath = `~/.s3cfg-${profile}`;

  return [
    {
      client: "aws",
      title: "AWS CLI",
      files: [
        {
          path: "~/.aws/config",
          text: `${awsConfig}s3 =\n  addressing_style = path\n`,
        },
        { path: "~/.aws/credentials", text: awsCredentials },
      ],
      command: `aws --profile=${shellWord(profile)} s3 ls`,
    },
    {
      client: "s3cmd",
      title: "s3cmd",
      files: [{ path: s3cmdPath, text: s3cmdConfig }],
      command: `s3cmd -c ${s3cmdPath} ls`,
    },
  ];
}
