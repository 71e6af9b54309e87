import { literal } from "@/lib/schema/describe";
import type { Finding } from "@/lib/schema/field";

const LABEL = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/;

function isHostName(name: string): boolean {
  const labels = name.split(".");
  return (
    name.length <= 253 &&
    labels.length > 1 &&
    labels.every((label) => LABEL.test(label)) &&
    !/\.\d+$/.test(name)
  );
}

/** The name in what was probably meant: a URL, or a name in upper case. */
function nameWithin(text: string): string | undefined {
  const url = text.includes("://") ? text : `https://${text}`;
  if (!URL.canParse(url)) return undefined;
  const name = new URL(url).hostname.replace(/\.$/, "");
  return isHostName(name) ? name : undefined;
}

export function* checkHosts(hosts: string[]): Iterable<Finding> {
  for (const [index, host] of hosts.entries()) {
    if (isHostName(host)) continue;
    const value = nameWithin(host);
    yield {
      path: [index],
      message: `${literal(host)} is not a host name. Enter one in lower case, such as \`shop.example.com\`.`,
      ...(value && { fix: { label: `Use ${value}`, value } }),
    };
  }
}
