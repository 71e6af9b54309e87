import { afterAll } from "vitest";
import { startFakeS3 } from "@/e2e/fakes/s3";
import { clientFor, startCeph } from "@/e2e/servers/ceph";
import { startProxy } from "../proxy";
import { bucket } from "../samples";
import { edited, type Open, type Subject } from "../subject";

/** Formwork goes through a proxy. The outsider uses the AWS SDK directly. */
function sitesAt(settings: Parameters<typeof clientFor>[0]): Open {
  const client = clientFor(settings);

  return async (Bucket, { onTestFinished }) => {
    const proxy = await startProxy(settings.endpoint);

    async function read() {
      const { Buckets = [] } = await client.listBuckets();
      if (!Buckets.some(({ Name }) => Name === Bucket)) return undefined;
      const { CORSRules } = await client.getBucketCors({ Bucket });
      const { TagSet = [] } = await client.getBucketTagging({ Bucket });
      const tags = TagSet.map(({ Key, Value }) => [Key, Value]);
      return { cors: CORSRules, tags: Object.fromEntries(tags) };
    }
    onTestFinished(async () => {
      proxy.close();
      if (await read()) await client.deleteBucket({ Bucket });
    });

    return {
      settings: { ...settings, endpoint: proxy.url },
      read,
      async editOutside(edit) {
        const { cors: CORSRules } = edited(await read(), edit);
        await client.putBucketCors({
          Bucket,
          CORSConfiguration: { CORSRules },
        });
      },
      writes: async () => proxy.writes(),
      async sabotage() {
        proxy.refuseSecondWrite();
        return () => {};
      },
    };
  };
}

const common = { provider: "s3", sample: bucket, stepwise: true };

export const s3Subjects: Subject[] = [
  {
    ...common,
    async prepare() {
      const fake = await startFakeS3();
      afterAll(fake.close);
      return sitesAt(fake.settings);
    },
  },
  {
    ...common,
    server: "Ceph",
    prepare: async () => sitesAt((await startCeph()).settings),
  },
];
