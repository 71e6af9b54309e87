import { ensureChromium } from "./chromium.mjs";
import { bin, build, install, main, run } from "./prepare.mjs";

await main(() => {
  install();
  build();
  const env = { CHROMIUM_PATH: ensureChromium() };
  run(bin("playwright"), ["test", "--project", "bench", "--workers", "1"], env);
});
