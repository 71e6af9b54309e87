import {
  CircleAlert,
  CircleCheck,
  Info,
  OctagonAlert,
  TriangleAlert,
} from "lucide-react";

/** Each tone has its own icon, so that colour is never the only sign. */
export const TONES = {
  neutral: { Icon: Info, text: "text-muted", fill: "bg-sunken" },
  accent: { Icon: Info, text: "text-accent", fill: "bg-accent-soft" },
  good: { Icon: CircleCheck, text: "text-good", fill: "bg-good-soft" },
  warning: {
    Icon: TriangleAlert,
    text: "text-caution",
    fill: "bg-caution-soft",
  },
  error: { Icon: CircleAlert, text: "text-error", fill: "bg-error-soft" },
  loss: { Icon: OctagonAlert, text: "text-loss", fill: "bg-loss-soft" },
};

export type Tone = keyof typeof TONES;
