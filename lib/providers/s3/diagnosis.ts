import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type { Outgoing, Reply } from "../network/request";
import type { Cause } from "../provider-error";
import type { Call } from "./api";
import type { Settings } from "./sdk";

interface Evidence {
  request: Outgoing;
  reply: Reply;
  /** From S3's error document; empty where it has none. */
  code: string;
  message: string;
  call: Call<unknown>;
  settings: Settings;
}

type Diagnosis = [Cause, string] | undefined;

/** S3 refuses a request that was signed further than this from its own time. */
const MAX_SKEW_MINUTES = 15;

const BUSY = [
  "InternalError",
  "OperationAborted",
  "RequestTimeout",
  "ServiceUnavailable",
  "SlowDown",
];

const REFUSALS = new Map([
  ["NoSuchBucket", "there is no such bucket. It may have been deleted."],
  [
    "BucketNotEmpty",
    "it still holds objects or old versions, and Formwork never deletes those. Empty it first, or stop managing it instead.",
  ],
  ["BucketAlreadyExists", "someone else has that name. Choose another."],
  [
    "BucketAlreadyOwnedByYou",
    "this account already has it. Adopt it instead, or choose another name.",
  ],
  [
    "InvalidBucketName",
    "the server does not accept the name. Try 3 to 63 lower-case letters, digits and hyphens.",
  ],
  [
    "TooManyBuckets",
    "the account has as many buckets as it may. Delete one, or have the limit raised.",
  ],
]);

/** What an error answer means and what to do, or nothing if it is not S3's. */
export function diagnose(evidence: Evidence): Diagnosis {
  return (
    wrongPlace(evidence) ??
    wrongClock(evidence) ??
    wrongCredentials(evidence) ??
    failing(evidence) ??
    declined(evidence)
  );
}

function wrongPlace({ request, reply, code, settings }: Evidence): Diagnosis {
  const redirects = reply.status >= 300 && reply.status < 400;
  const region =
    reply.headers["x-amz-bucket-region"] ??
    /<Region>([\w-]{1,63})<\/Region>/.exec(reply.body)?.[1];
  const misdirected = redirects || code === "AuthorizationHeaderMalformed";

  if (misdirected && region && region !== settings.region) {
    return [
      "host",
      `The server expects region ${literal(region)}, not ${literal(settings.region)}. Use a connection with that region.`,
    ];
  }
  if (redirects) {
    const origin = URL.parse(reply.headers.location ?? "")?.origin;
    return [
      "host",
      `${literal(request.url.host)} redirects ${origin ? `to ${literal(origin)}` : "elsewhere"}, and Formwork does not follow redirects. Check the endpoint and the region.`,
    ];
  }
  if (code === "InvalidRegion" || code.includes("LocationConstraint")) {
    return [
      "host",
      `The server does not serve region ${literal(settings.region)}. Check the connection's region and endpoint.`,
    ];
  }
  return undefined;
}

function wrongClock({ reply, code }: Evidence): Diagnosis {
  const ahead = (Date.now() - Date.parse(reply.headers.date ?? "")) / 60_000;
  const skewed = Math.abs(ahead) > MAX_SKEW_MINUTES;
  // Some servers report a stale signature as a plain denial.
  if (code !== "RequestTimeTooSkewed" && !(code === "AccessDenied" && skewed)) {
    return undefined;
  }
  const gap = skewed
    ? `${count(Math.round(Math.abs(ahead)), "minute")} ${ahead > 0 ? "ahead of" : "behind"}`
    : "too far from";
  return [
    "clock",
    `The clock where Formwork runs is ${gap} the S3 server's. Correct whichever is wrong, for instance with NTP.`,
  ];
}

function wrongCredentials({ code, settings }: Evidence): Diagnosis {
  switch (code) {
    case "InvalidAccessKeyId":
      return [
        "credentials",
        `The server does not know this access key ID. Check that it is complete, still active and meant for this ${settings.endpoint ? "endpoint" : "service"}. A temporary key also needs its session token.`,
      ];
    case "SignatureDoesNotMatch":
      return [
        "credentials",
        "The secret access key does not match the access key ID. Enter the secret again. If it is right, a proxy may be altering requests.",
      ];
    case "ExpiredToken":
    case "TokenRefreshRequired":
      return [
        "credentials",
        "The session token has expired. Enter new temporary credentials.",
      ];
    case "InvalidToken":
    case "InvalidTokenId":
      return [
        "credentials",
        "The server does not accept the session token. Enter it again, or remove it if the key is a permanent one.",
      ];
    default:
      return undefined;
  }
}

function failing({ reply: { status }, code, call }: Evidence): Diagnosis {
  if (status === 501 || code === "NotImplemented") {
    return [
      "refused",
      `The server does not support the request to ${call.purpose}. Leave that setting out.`,
    ];
  }
  if (status >= 500 || [408, 429].includes(status) || BUSY.includes(code)) {
    return [
      "unavailable",
      `The server was too busy, or failed, when asked to ${call.purpose} (${code || `HTTP ${status}`}). Try again shortly.`,
    ];
  }
  return undefined;
}

function declined({ reply, code, message, call }: Evidence): Diagnosis {
  if (!code) return undefined;
  const said = message ? ` The server said: ${message}` : "";

  if (code === "AccessDenied") {
    return [
      "denied",
      `This key may not ${call.purpose}. It needs ${literal(call.permission)}, and no policy may deny that.${/^access denied\.?$/i.test(message) ? "" : said}`,
    ];
  }
  const known = REFUSALS.get(code);
  if (known) return ["refused", `Formwork could not ${call.purpose}: ${known}`];

  const guess =
    call.permission === "s3:PutBucketPolicy" && reply.status === 400
      ? "check the spelling of each action, principal and condition, and that this server has them"
      : "it may not support one of the settings";
  return [
    reply.status === 401 || reply.status === 403 ? "denied" : "refused",
    `The server refused to ${call.purpose} (${literal(code)}).${said || ` It gave no reason; ${guess}.`}`,
  ];
}
