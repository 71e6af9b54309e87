import { isSetUp, setUpFromSettings, setupToken } from "./auth/setup";
import { resumeInterruptedChanges } from "./changes/run";
import { migrate } from "./db/migrate";
import { checkDueResources } from "./drift/schedule";
import { deliverAll } from "./events/hub";
import { pruneEvents } from "./events/publish";
import { log } from "./log";
import { checkKey } from "./secrets/key-check";
import { settings, StartupError } from "./settings";

/** Brings the stored data to a state in which requests can be served. */
export async function prepare(): Promise<void> {
  await migrate();
  await checkKey();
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
  every(2_000, async () => deliverAll());
  every(60_000, pruneEvents);
  every(Math.min(settings().driftInterval, 30_000), checkDueResources);

  const { origin } = settings();
  console.log(
    (await isSetUp())
      ? `\nFormwork is running at ${origin}\n`
      : `\nFormwork is running. Set it up with this one-time link:\n\n  ${origin}/setup?token=${setupToken()}\n`,
  );
}
