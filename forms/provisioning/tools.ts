import type { Tools } from "@/lib/schema/tools";
import { plainTransfer } from "../plain-transfer";
import { provisioningForm } from ".";
import { LAYERS } from "./layers";

export const tools: Tools = {
  simulations: [],
  transfer: {
    accepts:
      "A layer's file, such as `config.dev.toml` or a `.env` file. Its name says which layer it is.",
    destinations: { label: "Layer", of: () => LAYERS.map(({ file }) => file) },
    combine: plainTransfer(provisioningForm).combine,
    formats: () => import("./formats"),
  },
};
