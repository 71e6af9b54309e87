import { isObject, type Json } from "@/lib/patch/json";
import { group } from "@/lib/schema/containers";
import { literal } from "@/lib/schema/describe";
import { optional, select, text, toggle } from "@/lib/schema/inputs";
import { defaulting, withoutUnset } from "./unset";
import { variables } from "./variables";

export const language = optional(
  select({
    label: "Language",
    help: "Picks the buildpack. Not for Dockerfile builds.",
    placeholder: "Detect automatically",
    options: [
      { value: "golang", label: "Go" },
      { value: "nodejs", label: "Node.js" },
      { value: "php", label: "PHP" },
      { value: "python", label: "Python" },
      { value: "ruby", label: "Ruby" },
      { value: "static", label: "Static site" },
    ],
  }),
);

export const buildpackStack = optional(
  defaulting(
    select({
      label: "Buildpack stack",
      placeholder: "Default (Heroku)",
      options: [
        { value: "heroku", label: "Heroku" },
        { value: "paketo", label: "Paketo" },
      ],
    }),
    "heroku",
  ),
);

function withSwitch(build: Json): Json {
  const set = withoutUnset(build);
  return isObject(set) ? { enabled: false, ...set } : set;
}

export const dockerfileBuild = optional(
  group(
    {
      enabled: optional(
        toggle({
          label: "Build from a Dockerfile",
          help: "Instead of with buildpacks. It cannot be changed later.",
          empty: false,
          immutable:
            "This is chosen when an application is created. Create another to build it the other way.",
        }),
      ),
      dockerfilePath: optional(
        text({
          label: "Dockerfile",
          placeholder: "Dockerfile",
          mono: true,
          when: ({ enabled }) => enabled === true,
        }),
      ),
      buildContext: optional(
        text({
          label: "Build context",
          placeholder: "The application's folder",
          mono: true,
          when: ({ enabled }) => enabled === true,
        }),
      ),
    },
    {
      label: "Dockerfile build",
      // As one value that is off while absent, it cannot be turned on later either.
      atomic: true,
      empty: { enabled: false },
      normalize: withSwitch,
      describe({ enabled, dockerfilePath, buildContext }) {
        if (!enabled) return "off";
        const context = buildContext ? ` in ${literal(buildContext)}` : "";
        return `from ${literal(dockerfilePath || "Dockerfile")}${context}`;
      },
    },
  ),
);

export const buildEnv = variables({
  label: "Build variables",
  help: "Set only while the application is built.",
});
