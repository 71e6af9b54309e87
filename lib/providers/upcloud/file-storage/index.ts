import { textAt } from "@/forms/loose-spec";
import { literal } from "@/lib/schema/describe";
import { count } from "@/lib/schema/messages";
import type { Driver } from "@/lib/providers/provider";
import { ProviderError } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { complete } from "./complete";
import { observe } from "./observe";
import { plan } from "./plan";
import {
  findService,
  isBeingDeleted,
  isUuid,
  listServices,
  standingShares,
  toSpec,
} from "./service";
import {
  createService,
  deleteService,
  writeNetwork,
  writeSetting,
} from "./write-service";
import { findShare, writeShare } from "./write-share";

export function fileStorageDriver(api: Api): Driver {
  async function standing(id: string) {
    const service = await findService(api, id);
    return service && !isBeingDeleted(service) ? service : undefined;
  }

  async function uuidOf(id: string): Promise<string> {
    const uuid = isUuid(id) ? id : (await standing(id))?.uuid;
    if (uuid) return uuid;
    const message = `UpCloud has no File Storage service named ${literal(id)}. Check that it has not been deleted or renamed.`;
    throw new ProviderError("refused", message);
  }

  return {
    fillsIn: true,
    unreported: ["encrypted"],
    idOfNew: (name, spec) => textAt(spec, "name") || name,
    identify: async (id) => (await standing(id))?.uuid,
    complete,
    plan,
    observe: (id) => observe(api, id),

    async facts(id) {
      const [network] = (await standing(id))?.networks ?? [];
      return { address: textAt(network, "ip_address") || undefined };
    },

    async list() {
      const services = await listServices(api);
      return services
        .filter((service) => !isBeingDeleted(service))
        .sort((a, b) => a.name.localeCompare(b.name))
        .map(({ uuid, name, zone, size_gib, shares }) => ({
          value: uuid,
          label: name,
          hint: `${zone}, ${size_gib} GiB, ${count(standingShares(shares).length, "share")}`,
        }));
    },

    async read(id, part, step) {
      // A share that is not under its name may be under another, so that takes all.
      const share =
        part === "shares" && step && (await findShare(api, id, step));
      if (share) return { shares: [share] };

      const service = await standing(id);
      return service && toSpec(service);
    },

    async run(id, step) {
      const { part, to } = step;
      if (part === undefined) {
        return to ? createService(api, id, to) : deleteService(api, id);
      }
      const uuid = await uuidOf(id);
      if (part === "shares") return writeShare(api, uuid, step);
      if (part === "networks") return writeNetwork(api, uuid, step);
      return writeSetting(api, uuid, part, step);
    },
  };
}
