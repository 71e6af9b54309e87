import { excerpt } from "@/lib/formats/file-error";
import { member } from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import type { Operations } from "@/lib/render/tera/call";
import { VALUE_COST } from "@/lib/render/tera/limits";
import {
  anything,
  boolean,
  integer,
  natural,
  string,
} from "@/lib/render/tera/values";

const MAX_MESSAGE = 1000;

export const functions: Operations = {
  range(call) {
    const start = call.optional("start", natural) ?? 0;
    const end = call.required("end", natural);
    const step = call.optional("step_by", natural) ?? 1;
    if (start > end || step === 0) {
      throw new RenderError(
        "`range` needs a `start` of at most `end`, and a `step_by` of at least 1.",
      );
    }
    const length = Math.ceil((end - start) / step);
    call.run.budget.spend(length * VALUE_COST);
    return Array.from({ length }, (_, index) => start + index * step);
  },
  now(call) {
    const { run } = call;
    run.repeatable = false;
    return call.optional("timestamp", boolean)
      ? Math.floor(run.now.getTime() / 1000)
      : run.now.toISOString().replace("Z", "+00:00");
  },
  get_random(call) {
    const start = call.optional("start", integer) ?? 0;
    const end = call.required("end", integer);
    if (start >= end)
      throw new RenderError("`get_random` needs a `start` below `end`.");
    call.run.repeatable = false;
    return start + Math.floor(call.run.random() * (end - start));
  },
  get_env(call) {
    const name = call.required("name", string);
    const value =
      member(call.run.env, name) ?? call.optional("default", anything);
    if (value !== undefined) return value;
    throw new RenderError(
      `\`get_env\` has no ${excerpt(name)}: it never reads the server's environment. Give a \`default\`.`,
    );
  },
  throw(call) {
    throw new RenderError(
      call.required("message", string).slice(0, MAX_MESSAGE),
    );
  },
};
