import { group } from "@/lib/schema/containers";
import type { Option } from "@/lib/schema/field";
import { singleSection } from "@/lib/schema/form";
import { optional, picker, select, text, toggle } from "@/lib/schema/inputs";
import type { JsonObject } from "@/lib/patch/json";
import { connectionFormFor, supportFor } from "../connections";
import { objectName } from "./names";

const adopting = ({ origin }: JsonObject) => origin === "adopt";

export function discoveryPath(connection: string, kind: string): string {
  return `/connections/${connection}/discover/${kind}`;
}

/** Creating or adopting a resource through one of a workspace's connections. */
export function newResourceForm(
  connections: { name: string; provider: string }[],
  kinds: {
    kind: string;
    title: string;
    description: string;
    custom: boolean;
  }[],
) {
  const providerOf = ({ connection }: JsonObject) =>
    connections.find(({ name }) => name === connection)?.provider;

  function holdsFiles(answers: JsonObject): boolean {
    const provider = providerOf(answers);
    return !provider || !connectionFormFor(provider).module;
  }

  function kindsOffered(answers: JsonObject): Option[] {
    const provider = providerOf(answers);
    return kinds
      .filter((kind) => !provider || supportFor(provider, kind))
      .map(({ kind, title, description }) => ({
        value: kind,
        label: title,
        hint: description,
      }));
  }

  const fields = {
    connection: picker({
      label: "Connection",
      options: connections.map(({ name, provider }) => ({
        value: name,
        label: `${name} (${connectionFormFor(provider).title})`,
      })),
    }),
    kind: picker({ label: "Kind", options: kindsOffered }),
    origin: select({
      label: "Start from",
      options: [
        {
          value: "adopt",
          label: "Adopt an existing one",
          hint: "Reads its settings. Nothing is written until you apply a change.",
        },
        {
          value: "create",
          label: "Create a new one",
          hint: "Creates it with only what it needs. You configure it next.",
        },
      ],
    }),
    adopt: picker({
      label: "What to adopt",
      help: "If the credentials may not list it, type its name.",
      when: adopting,
      custom: true,
      source: ({ connection, kind }) =>
        connection && kind
          ? discoveryPath(String(connection), String(kind))
          : undefined,
    }),
    name: text({
      label: "Name",
      help: "Its name here and at the provider.",
      mono: true,
      when: (siblings) => !adopting(siblings),
      schema: objectName,
    }),
    fromFile: optional(
      toggle({
        label: "Start from a file",
        help: "Upload a YAML, TOML or JSON file next. Its comments and layout are kept.",
        when: (siblings) =>
          !adopting(siblings) &&
          holdsFiles(siblings) &&
          kinds.some(({ kind, custom }) => custom && kind === siblings.kind),
      }),
    ),
    alias: optional(
      text({
        label: "Name in Formwork",
        placeholder: "The same as at the provider",
        mono: true,
        when: adopting,
        schema: objectName,
      }),
    ),
  };

  return singleSection(
    group(fields, {
      label: "Resource",
      rules: [
        function* (answers) {
          const provider = providerOf(answers);
          const message = provider && connectionFormFor(provider).unavailable;
          if (message) {
            yield { path: ["connection"], message };
          } else if (
            !kindsOffered(answers).some(({ value }) => value === answers.kind)
          ) {
            yield {
              path: ["kind"],
              message: "Choose a kind that this connection offers.",
            };
          }
        },
      ],
    }),
  );
}
