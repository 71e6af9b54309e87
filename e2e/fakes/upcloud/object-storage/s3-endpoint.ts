import { startFakeS3 } from "../../s3";
import type { Service } from "./store";

/**
 * Gives a service a public endpoint on loopback, with the buckets that it has
 * now. It accepts whichever of the service's keys are active.
 */
export async function startS3Endpoint(service: Service) {
  const s3 = await startFakeS3({
    region: service.region,
    secretOf: (id) =>
      service.users
        .flatMap((user) => user.access_keys)
        .find((key) => key.access_key_id === id && key.status === "Active")
        ?.secret_access_key,
  });
  for (const { name } of service.buckets) s3.addBucket(name);
  service.publicUrl = s3.settings.endpoint;
  return s3;
}
