import { startFakeUpcloud, type FakeUpcloud } from "@/e2e/fakes/upcloud";
import * as samples from "../samples";
import {
  edited,
  type Open,
  type Sample,
  type Site,
  type Subject,
} from "../subject";

type Own = Pick<Site, "complete" | "read" | "editOutside" | "seed">;

/** Each test has an account of its own. `lastWrite` is the one to refuse. */
function onUpcloud(
  sample: Sample,
  lastWrite: Parameters<FakeUpcloud["fail"]>[0],
  own: (fake: FakeUpcloud, name: string) => Own,
): Subject {
  const open: Open = async (name, { onTestFinished }) => {
    const fake = await startFakeUpcloud();
    onTestFinished(fake.close);
    return {
      ...own(fake, name),
      settings: fake.settings,
      writes: async () => [...fake.writes],
      async sabotage() {
        fake.fail(lastWrite, { type: "error", status: 402 });
        return fake.clearFaults;
      },
    };
  };
  return {
    provider: "upcloud",
    sample,
    stepwise: true,
    prepare: async () => open,
  };
}

const fileStorage = onUpcloud(
  samples.fileStorage,
  { method: "PATCH", skip: 1 },
  (fake, name) => {
    const service = () =>
      fake.fileStorage
        .services()
        .find(({ desired, deleted }) => desired.name === name && !deleted);
    return {
      complete: (spec) => ({
        ...spec,
        name,
        zone: "fi-hel2",
        configured_status: "started",
        size_gib: 250,
      }),
      read: async () => structuredClone(service()?.desired),
      editOutside: async (edit) => edit(service().desired),
    };
  },
);

const objectStorage = onUpcloud(
  samples.objectStorage,
  { method: "POST", path: /\/users$/ },
  (fake, name) => {
    const service = () =>
      fake.objectStorage.services.find((s) => s.name === name && !s.deleting);
    return {
      complete: (spec) => ({
        ...spec,
        name,
        region: "europe-1",
        configured_status: "started",
      }),
      async read() {
        if (!service()) return undefined;
        const { region, configured_status, labels, buckets, users } = service();
        return structuredClone({
          ...{ name, region, configured_status, labels },
          buckets: buckets.filter(({ deleted }) => !deleted),
          users: users.map(({ username }) => ({ username })),
        });
      },
      editOutside: async (edit) => edit(service()),
    };
  },
);

const permissions = onUpcloud(
  samples.permissions,
  { method: "POST", skip: 1 },
  ({ permissions: { all, grant, revoke }, main }) => ({
    seed(spec) {
      spec.permissions.forEach(grant);
      return main.username;
    },
    async read() {
      const permissions = all().sort((a, b) => a.user.localeCompare(b.user));
      return permissions.length > 0 ? { permissions } : undefined;
    },
    async editOutside(edit) {
      const { permissions } = edited({ permissions: all() }, edit);
      all().forEach(revoke);
      permissions.forEach(grant);
    },
  }),
);

export const upcloudSubjects = [fileStorage, objectStorage, permissions];
