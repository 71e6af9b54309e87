import { guardedRequest } from "@/lib/providers/network/request";
import { retryAfter } from "@/lib/providers/network/retry-after";
import { ProviderError } from "@/lib/providers/provider-error";
import { version } from "@/package.json";
import { logFault } from "../log";
import { openSecrets, signatureHeaders, type WebhookRow } from "./signing";

export const TIMEOUTS = { connectTimeout: 10_000, answerTimeout: 15_000 };

export interface Outcome {
  status: number | null;
  /** Absent if the receiver took the message. */
  error: string | null;
  /** Milliseconds that the receiver asked for. */
  retryAfter?: number;
}

/** Posts a message once. The answer's body is never kept or shown. */
export async function attempt(
  webhook: WebhookRow,
  message: { messageId: string; payload: string },
): Promise<Outcome> {
  try {
    const { status, headers } = await guardedRequest(
      {
        url: new URL(openSecrets(webhook).url),
        method: "POST",
        headers: {
          "content-type": "application/json",
          "user-agent": `Formwork/${version}`,
          ...signatureHeaders(webhook, message),
        },
        body: message.payload,
      },
      { ...TIMEOUTS, allowPrivate: webhook.allowPrivate === 1 },
    );
    return {
      status,
      error: faultIn(status),
      retryAfter: retryAfter(headers["retry-after"]),
    };
  } catch (error) {
    return {
      status: null,
      error:
        error instanceof ProviderError
          ? error.message
          : logFault(error, "A webhook could not be sent"),
    };
  }
}

function faultIn(status: number): string | null {
  if (status >= 200 && status < 300) return null;
  return status >= 300 && status < 400
    ? `The receiver answered ${status}. Redirects are not followed, so use the final URL.`
    : `The receiver answered ${status}.`;
}
