import { literal } from "@/lib/schema/describe";
import { ProviderError } from "../provider-error";

/** A failure before anything was sent, so nothing can have changed. */
export function failureToConnect(url: URL, code: string): ProviderError {
  return new ProviderError("host", whyNotConnected(url, code));
}

function whyNotConnected(url: URL, code: string): string {
  const host = literal(url.host);

  switch (code) {
    case "ENOTFOUND":
    case "EAI_AGAIN":
    case "EAI_FAIL":
      return `The name ${literal(url.hostname)} was not found in DNS. Check its spelling, and that this server can look names up.`;
    case "ECONNREFUSED":
      return `${host} refused the connection. Check the port, and that the service is running.`;
    case "ETIMEDOUT":
      return `${host} did not accept a connection in time. Check the endpoint, and any firewall on the way.`;
    case "EPROTO":
    case "ERR_SSL_WRONG_VERSION_NUMBER":
      return `${host} did not agree on a TLS connection. Check the port, and whether the endpoint should start with ${literal("http://")}.`;
    case "ERR_TLS_CERT_ALTNAME_INVALID":
      return `The TLS certificate of ${host} is for another name. Use the host name that it was issued for.`;
    case "CERT_HAS_EXPIRED":
    case "CERT_NOT_YET_VALID":
      return `The TLS certificate of ${host} has expired or is not valid yet. Renew it, or check this server's clock.`;
  }
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return `The TLS certificate of ${host} is not trusted. If your own authority issued it, start Formwork with ${literal("NODE_EXTRA_CA_CERTS")} naming that authority's file.`;
  }
  return `Formwork could not connect to ${host} (${code}). Check the endpoint and the network.`;
}

/** A failure once the request was on its way. */
export function failureToAnswer(
  url: URL,
  code: string,
  unclear: boolean,
): ProviderError {
  const host = literal(url.host);
  const scheme =
    url.protocol === "http:"
      ? ` If this keeps happening, check whether the endpoint should start with ${literal("https://")}.`
      : "";

  if (code.startsWith("HPE_")) {
    const message = `${host} answered with something other than HTTP. Check the port.${scheme}`;
    return new ProviderError("host", message, { unclear });
  }
  if (code === "EMSGSIZE") {
    const message = `${host} sent an answer too large to be a configuration. Check the endpoint.`;
    return new ProviderError("host", message, { unclear });
  }
  const message =
    code === "ETIMEDOUT"
      ? `${host} did not answer in time. Try again shortly.`
      : `${host} closed the connection before it had answered. Try again shortly.${scheme}`;
  return new ProviderError("unavailable", message, { unclear });
}
