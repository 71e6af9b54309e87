"use client";

import { Fragment, useMemo, useRef } from "react";
import { describeChanges } from "@/lib/schema/describe";
import { AwaitingNotice } from "../approvals/awaiting-notice";
import { DriftNotice } from "../drift/drift-notice";
import { useStore } from "../form/scope";
import { SectionFields } from "../form/section-fields";
import { INSIGHTS } from "../insights";
import { Notice } from "../ui/notice";
import { ActionBar } from "./action-bar";
import { useEditor } from "./editor-context";
import { FRAMES } from "./frames";
import { useSessionState } from "./live-draft";
import { SidePanel } from "./side-panel";
import { useSection } from "./use-section";
import { useSettled } from "./use-settled";

export function Editor() {
  const { section } = useSection();
  const generation = useStore((store) => store.generation);
  const picture = useRef<HTMLDivElement>(null);
  if (!section) return null;
  const Frame = FRAMES[section.frame ?? ""] ?? Fragment;
  return (
    <div className="grid flex-1 grid-cols-1 grid-rows-[1fr_auto_auto] xl:grid-cols-[minmax(0,1fr)_23rem] xl:grid-rows-[1fr_auto]">
      <section
        aria-labelledby="section-title"
        className="max-w-6xl space-y-3 px-4 py-5 md:px-8"
      >
        <div className="flex flex-wrap items-center justify-between gap-x-4">
          <h2 id="section-title" className="sr-only">
            {section.title}
          </h2>
          <p className="font-medium">{section.description}</p>
          {section.picture && (
            <button
              className="link min-h-6 text-sm"
              onClick={() => picture.current?.focus()}
            >
              {section.picture.link}
            </button>
          )}
        </div>
        <DriftNotice />
        <AwaitingNotice />
        <BehindNotice />
        <Frame>
          {section.drawing ? (
            <Picture name={section.drawing} />
          ) : (
            <SectionFields
              key={`${section.id} ${generation}`}
              section={section}
            />
          )}
        </Frame>
        {section.picture && (
          <div ref={picture} tabIndex={-1} className="mt-8">
            <Picture name={section.picture.name} />
          </div>
        )}
      </section>
      <DraftOverview />
    </div>
  );
}

function Picture({ name }: { name: string }) {
  const settled = useSettled();
  const Insight = INSIGHTS[name];
  return Insight && <Insight {...settled} />;
}

function BehindNotice() {
  const { resource } = useEditor();
  const { baseRevision = resource.revision } = useSessionState();
  if (baseRevision >= resource.revision) return null;
  return (
    <Notice tone="accent">
      This draft began at revision {baseRevision}, and revision{" "}
      {resource.revision} has been applied since. The review merges the two.
    </Notice>
  );
}

function DraftOverview() {
  const { form } = useEditor();
  const settled = useSettled();
  const { base, spec } = settled;
  const differences = useMemo(
    () => describeChanges(form.root, base, spec),
    [form, base, spec],
  );
  return (
    <>
      <SidePanel settled={settled} differences={differences} />
      <ActionBar pending={differences.length} />
    </>
  );
}
