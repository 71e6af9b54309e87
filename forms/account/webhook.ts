import * as z from "zod";
import { group } from "@/lib/schema/containers";
import type { Finding, ValueOf } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { multiSelect, text } from "@/lib/schema/inputs";
import { objectName } from "./names";

/** The entries of the audit log that a webhook can follow. */
export const WEBHOOK_EVENTS = [
  "change.requested",
  "change.applied",
  "change.failed",
  "drift.detected",
] as const;

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function* urlFindings(url: string): Iterable<Finding> {
  if (!/^https?:\/\//i.test(url)) {
    const value = `https://${url.replace(/^\w+:\/\//, "")}`;
    const fix = { label: "Use https://", value };
    yield { message: "Start with https:// or http://.", fix };
  } else if (/[\s\p{Cc}]/u.test(url) || !URL.canParse(url)) {
    yield {
      message:
        "Enter an address such as https://example.com/hook, without spaces.",
    };
  } else {
    const { username, password } = new URL(url);
    if (![username, password].every(isDecodable)) {
      yield { message: "In the user name and password, write % as %25." };
    }
  }
}

export const webhookForm = singleSection(
  group(
    {
      name: text({
        label: "Name",
        placeholder: "on-call",
        mono: true,
        schema: objectName,
      }),
      url: text({
        label: "URL",
        help: "It may hold a secret, so it is stored encrypted and only its host is shown again.",
        placeholder: "https://example.com/hook",
        mono: true,
        schema: z.string().max(2048),
        rules: [urlFindings],
      }),
      events: multiSelect({
        label: "Events",
        initial: [...WEBHOOK_EVENTS],
        options: WEBHOOK_EVENTS.map((value) => ({ value })),
      }),
    },
    { label: "Webhook" },
  ),
);

export type NewWebhook = ValueOf<typeof webhookForm.root>;
