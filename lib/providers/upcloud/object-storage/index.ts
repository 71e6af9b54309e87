import { textAt } from "@/forms/loose-spec";
import type { Driver } from "@/lib/providers/provider";
import { asPartial } from "@/lib/providers/provider-error";
import type { Api } from "../api";
import { accessKeys } from "./access-keys";
import { groupMembers } from "./members";
import { metrics } from "./metrics";
import { observe } from "./observe";
import { plan } from "./plan";
import { createReader } from "./read";
import { isRowPart } from "./rows";
import {
  isBeingDeleted,
  listServices,
  requireService,
  standingService,
} from "./service";
import { policyVersions } from "./versions";
import { onceReady } from "./waiting";
import { takesSeveralRequests, writeRow } from "./write-rows";
import { createService, deleteService, writeSetting } from "./write-service";

export function objectStorageDriver(api: Api): Driver {
  return {
    fillsIn: true,
    idOfNew: (name, spec) => textAt(spec, "name") || name,
    identify: async (id) => (await standingService(api, id))?.uuid,
    read: createReader(api),
    plan,
    observe: (id) => observe(api, id),
    accessKeys: accessKeys(api),
    groupMembers: groupMembers(api),
    metrics: metrics(api),
    policyVersions: policyVersions(api),

    async list() {
      const services = await listServices(api);
      return services
        .filter((service) => !isBeingDeleted(service))
        .sort((a, b) => a.name.localeCompare(b.name))
        .map(({ uuid, name, region, operational_state }) => ({
          value: uuid,
          label: name,
          hint: `${region}, ${operational_state}`,
        }));
    },

    async run(id, step) {
      const { part, row, to } = step;
      if (part === undefined) {
        return to ? createService(api, id, to) : deleteService(api, id, step);
      }
      const service = await requireService(api, id);
      if (!row || !isRowPart(part)) {
        return writeSetting(api, service, part, step);
      }
      return onceReady(api, service, () =>
        writeRow(api, service, { part, name: row.value }, step),
      ).catch((error) => {
        throw takesSeveralRequests(step) ? asPartial(error) : error;
      });
    },
  };
}
