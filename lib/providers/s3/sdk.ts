import { createHash } from "node:crypto";
import type { S3 } from "@aws-sdk/client-s3";
import type * as z from "zod";
import type { s3Settings } from "@/forms/connections/s3";
import type { Outgoing, Reply } from "../network/request";

export type Settings = z.output<typeof s3Settings>;

interface Wiring {
  transport(request: Outgoing): Promise<Reply>;
  /** Leaves `Content-MD5` as a body's only checksum. */
  md5Only: boolean;
}

/** What the SDK hands to its middleware and its request handler. */
interface SdkRequest {
  method: string;
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  query?: Record<string, string>;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

/** An SDK client that builds, signs and parses, and leaves sending to us. */
export async function createSdk(
  settings: Settings,
  { transport, md5Only }: Wiring,
): Promise<S3> {
  // The SDK is pinned to a release that supports this Node.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const { S3 } = await import("@aws-sdk/client-s3");
  const { endpoint, region, accessKeyId, secretAccessKey } = settings;

  const sdk = new S3({
    endpoint,
    region,
    credentials: {
      accessKeyId,
      secretAccessKey,
      sessionToken: settings.sessionToken,
    },
    forcePathStyle: settings.forcePathStyle ?? endpoint !== undefined,
    followRegionRedirects: false,
    requestHandler: {
      async handle(request: SdkRequest) {
        const { method, headers, body } = request;
        const url = urlOf(request);
        const reply = await transport({ url, method, headers, body });
        const response = {
          statusCode: reply.status,
          headers: reply.headers,
          body: Buffer.from(reply.body),
        };
        return { response };
      },
    },

    // Any of these left unset would come from AWS_* variables or ~/.aws.
    authSchemePreference: [],
    defaultsMode: "standard",
    defaultUserAgentProvider: async () => [["formwork"]],
    disableClockSkewCorrection: true,
    disableS3ExpressSessionAuth: true,
    ignoreConfiguredEndpointUrls: true,
    maxAttempts: 1,
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    retryMode: "standard",
    sigv4aSigningRegionSet: async () => undefined,
    useArnRegion: false,
    useDualstackEndpoint: false,
    useFipsEndpoint: false,
    userAgentAppId: async () => undefined,
  });

  // After the SDK has added its own checksum, and before it signs.
  sdk.middlewareStack.add(
    (next) => (args) => {
      // The SDK leaves the request untyped, since it has several transports.
      const request = args.request as SdkRequest;
      request.headers = withChecksums(request, md5Only);
      return next(args);
    },
    { step: "build", priority: "low" },
  );
  return sdk;
}

/** Many compatible servers still insist on the MD5 that the SDK gave up. */
function withChecksums({ headers, body }: SdkRequest, md5Only: boolean) {
  if (!body) return headers;
  const kept = Object.entries(headers).filter(
    ([name]) => !(md5Only && /^x-amz-(sdk-)?checksum-/i.test(name)),
  );
  const md5 = createHash("md5").update(body).digest("base64");
  return { ...Object.fromEntries(kept), "content-md5": md5 };
}

function urlOf({ protocol, hostname, port, path, query = {} }: SdkRequest) {
  const url = new URL(`${protocol}//${hostname}${port ? `:${port}` : ""}`);
  url.pathname = path;
  url.search = Object.entries(query)
    .map((pair) => pair.map(encodeURIComponent).join("="))
    .join("&");
  return url;
}
