import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { UpcloudRefusal } from "../failure";
import { waitUntil } from "../lifetime";
import { isWorking, serviceByUuid, type Service } from "./service";

export function waitUntilStable(api: Api, service: Service) {
  const look = () => serviceByUuid(api, service.uuid);
  return waitUntil(look, (seen) => !isWorking(seen));
}

/**
 * UpCloud was seen to take writes while a service is still `pending`, and a
 * service may wait long for DNS records. So this waits only after a refusal.
 */
export async function onceReady(
  api: Api,
  service: Service,
  write: () => Promise<void>,
): Promise<void> {
  try {
    await write();
  } catch (error) {
    if (!mayBeEarly(error)) throw error;
    if (!isWorking(service)) throw withState(error, service);
    const stable = await waitUntilStable(api, service);
    if (!stable) {
      const message = `${error.message} The service was still being set up five minutes later. Try again once its Status tab says that it is running.`;
      const { unclear } = error.details;
      throw new ProviderError("refused", message, { unclear });
    }
    // The write path reads before it repeats what may have taken effect.
    if (error.details.unclear) throw error;
    await write().catch((again) => {
      throw mayBeEarly(again) ? withState(again, service) : again;
    });
  }
}

/** No source says how a service that is not ready refuses. */
function mayBeEarly(error: unknown): error is UpcloudRefusal {
  if (!(error instanceof UpcloudRefusal) || error.details.errors) return false;
  return [400, 409].includes(error.status) || error.status >= 500;
}

function withState(error: ProviderError, service: Service): ProviderError {
  if (service.configured_status !== "stopped") return error;
  const message = `${error.message} The service is stopped, which may be why. Start it, and try again.`;
  return new ProviderError(error.reason, message, error.details);
}
