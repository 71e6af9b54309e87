/** What a translation calls, although the template does not name it. */
import { excerpt } from "@/lib/formats/file-error";
import { isObject } from "@/lib/patch/json";
import { RenderError } from "@/lib/render/render-error";
import type { Operations } from "@/lib/render/tera/call";
import { anything, show, string, typeOf } from "@/lib/render/tera/values";
import { prettyJson } from "./collections";

export const steps = {
  write: (call) => call.run.budget.write(show(call.value(anything))),
  /** Does nothing, but is paid for like any call. */
  counted: (call) => call.value(anything),
  missing(call) {
    throw new RenderError(
      `${excerpt(call.value(string))} is not defined. Check its spelling, or give it a \`default\`.`,
    );
  },
  /** An object's keys are strings, whatever names them. */
  key(call) {
    const key = call.value(anything);
    return typeof key === "string" || typeof key === "number"
      ? show(key)
      : null;
  },
  /** What a loop with one name goes over, if it is not an array. */
  characters(call) {
    const value = call.value(anything);
    if (typeof value === "string") return call.run.budget.charactersOf(value);
    throw new RenderError(
      isObject(value)
        ? "A loop over an object needs two names, as in `for key, value in …`."
        : `A loop cannot go over ${typeOf(value)}.`,
    );
  },
  notAnObject(call) {
    const found = typeOf(call.value(anything));
    throw new RenderError(
      `A loop with two names needs an object, not ${found}.`,
    );
  },
  context({ run }) {
    run.budget.spendOn(run.context);
    return prettyJson(run.context);
  },
} satisfies Operations;
