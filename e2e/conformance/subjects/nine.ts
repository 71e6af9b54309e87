import { startFakeNine } from "@/e2e/fakes/nine";
import * as samples from "../samples";
import { edited, type Open, type Sample, type Subject } from "../subject";

/** Each test has a project of its own. */
function onNine(sample: Sample, plural: string): Subject {
  const open: Open = async (own, { onTestFinished }) => {
    const fake = await startFakeNine();
    onTestFinished(fake.close);
    const name = plural === "projectconfigs" ? fake.options.project : own;

    return {
      settings: fake.settings,
      async read() {
        fake.settle();
        const settings = fake.forProvider(plural, name);
        const secret = fake.secret(name);
        return (settings || secret) && { ...settings, secret };
      },
      async editOutside(edit) {
        fake.edit(plural, name, edited(fake.forProvider(plural, name), edit));
      },
      writes: async () =>
        fake.requests.filter(
          (request) => request.method !== "GET" && request.plural !== "token",
        ).length,
      // An object is one write. Only an application's Secret comes before it.
      async sabotage() {
        fake.fail({ method: "PATCH", plural }, { type: "error", status: 403 });
        return fake.clearFaults;
      },
    };
  };
  return { provider: "nine", sample, prepare: async () => open };
}

export const nineSubjects = [
  onNine(samples.nineBucket, "buckets"),
  onNine(samples.nineBucketUser, "bucketusers"),
  onNine(samples.application, "applications"),
  onNine(samples.projectConfig, "projectconfigs"),
];
