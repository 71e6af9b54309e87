import { useId, useRef } from "react";
import { chosenIn, COMPONENTS_KEY } from "@/lib/blueprints/inputs";
import type { Component } from "@/lib/blueprints/schema";
import { listed } from "@/lib/schema/messages";
import { FieldMarks } from "../editor/marks";
import { useFocusTarget, useScope, useStore } from "../form/scope";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { useWizard } from "./wizard-context";

const ADDRESS = [COMPONENTS_KEY];

const quoted = (titles: string[]) => listed(titles.map((one) => `"${one}"`));

export function ComponentChoice() {
  const { blueprint, progress } = useWizard();
  const { store, readOnly } = useScope();
  const issues = useStore((store) => store.issues.at(ADDRESS));
  const frame = useRef<HTMLDivElement>(null);
  useFocusTarget(ADDRESS, frame);
  const { components } = blueprint;
  const given = chosenIn(store.spec);

  function choose(value: string[] | undefined) {
    store.edit({ op: "set", at: ADDRESS, value });
  }

  /** Only the user's own choices are kept, so what one requires leaves with it. */
  function toggle(name: string, wanted: boolean) {
    const chosen = components.filter((one) =>
      one.name === name
        ? wanted
        : (given?.includes(one.name) ?? one.selection === "default"),
    );
    choose(chosen.map((one) => one.name));
  }

  return (
    <div ref={frame} className="space-y-3">
      <div
        className="relative space-y-2"
        onFocus={() => store.noteFocus(ADDRESS)}
        onBlur={() => store.noteFocus(undefined)}
      >
        {progress.selection?.available.map((component) => (
          <Choice key={component.name} {...{ component, toggle }} />
        ))}
        <FieldMarks address={ADDRESS} />
      </div>
      {issues.map(({ message }) => (
        <Notice key={message} tone="error">
          <Sentence>{message}</Sentence>
        </Notice>
      ))}
      {given && !readOnly && (
        <Button data-secondary onClick={() => choose(undefined)}>
          Use the blueprint&apos;s choice
        </Button>
      )}
    </div>
  );
}

function Choice({
  component,
  toggle,
}: {
  component: Component;
  toggle(name: string, wanted: boolean): void;
}) {
  const { blueprint, progress } = useWizard();
  const { readOnly } = useScope();
  const id = useId();
  const { name, title, description, requires } = component;
  const { selected = [], requiredBy } = progress.selection ?? {};
  const needers = requiredBy?.get(name);
  const always = component.selection === "always";
  const brings = blueprint.components
    .filter((one) => one.selection !== "always")
    .filter((one) => Object.hasOwn(requires, one.name))
    .map((one) => one.title);
  const notes = [
    always && "Always included.",
    !always &&
      needers &&
      `Included because ${quoted(needers)} ${needers.length > 1 ? "require" : "requires"} it.`,
    brings.length > 0 && `Comes with ${quoted(brings)}.`,
  ];

  return (
    <label className="flex gap-3 rounded-md border border-edge bg-surface p-3 text-sm has-checked:border-accent has-enabled:cursor-pointer">
      <input
        type="checkbox"
        className="mt-0.75 size-4 shrink-0 accent-accent"
        aria-labelledby={`${id}-title`}
        aria-describedby={`${id}-notes`}
        checked={selected.some((one) => one.name === name)}
        disabled={readOnly || always || needers !== undefined}
        onChange={({ target }) => toggle(name, target.checked)}
      />
      <span className="min-w-0">
        <span id={`${id}-title`} className="font-medium">
          {title}
        </span>
        <span id={`${id}-notes`} className="block text-xs leading-5 text-muted">
          <Sentence>{description}</Sentence>
          <span aria-live="polite" className="block text-ink">
            {notes.filter(Boolean).join(" ")}
          </span>
        </span>
      </span>
    </label>
  );
}
