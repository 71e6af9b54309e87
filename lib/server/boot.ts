import { isSetUp, setUpFromSettings, setupToken } from "./auth/setup";
import { resumeInterruptedChanges } from "./changes/run";
import { loadProviderModules } from "./connections/providers";
import { copyFoldersToDisk } from "./connections/shared-folders";
import { migrate } from "./db/migrate";
import { checkPostgres } from "./db/postgres";
import { resumeInterruptedRuns } from "./deployments/run";
import { checkDueResources } from "./drift/schedule";
import { followHints } from "./events/hints";
import { deliverAll } from "./events/hub";
import { pruneEvents } from "./events/publish";
import { log } from "./log";
import { checkKey } from "./secrets/key-check";
import { settings, StartupError } from "./settings";
import { pruneDeliveries } from "./webhooks/deliveries";
import { sendDueDeliveries } from "./webhooks/send";

/** Brings the stored data to a state in which requests can be served. */
export async function prepare(): Promise<void> {
  const { databaseUrl } = settings();
  if (databaseUrl) await checkPostgres(databaseUrl);
  await migrate();
  await checkKey();
  await loadProviderModules();
  await setUpFromSettings();
}

function every(interval: number, job: () => Promise<void>) {
  const run = () =>
    job().catch((err) => log().error({ err, job: job.name }, "A job failed"));
  setInterval(run, interval).unref();
  void run();
}

export async function boot(): Promise<void> {
  try {
    await prepare();
  } catch (error) {
    const cause = error instanceof StartupError ? error.message : error;
    console.error("Formwork cannot start.", cause);
    process.exit(1);
  }
  every(3_000, resumeInterruptedChanges);
  every(3_000, resumeInterruptedRuns);
  every(2_000, async () => deliverAll());
  every(60_000, pruneEvents);
  every(3_000, sendDueDeliveries);
  every(60 * 60_000, pruneDeliveries);
  every(Math.min(settings().driftInterval, 30_000), checkDueResources);

  const { origin, databaseUrl } = settings();
  if (databaseUrl) {
    void followHints(databaseUrl);
    every(5_000, copyFoldersToDisk);
  }

  console.log(
    (await isSetUp())
      ? `\nFormwork is running at ${origin}\n`
      : `\nFormwork is running. Set it up with this one-time link:\n\n  ${origin}/setup?token=${setupToken()}\n`,
  );
}
