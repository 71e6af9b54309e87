import { useMemo, type ReactNode } from "react";
import { titleOf } from "@/forms/deploio/layers/layer";
import { member } from "@/lib/patch/json";
import { problemOf } from "../api";
import { AnnotatorContext, type Annotator } from "../form/annotator";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { settingAt, SettingNote } from "./setting-note";
import { useInheritance } from "./use-inheritance";

/** Notes under each field of `config` what it inherits. */
export default function LayersFrame({ children }: { children: ReactNode }) {
  const { data, error, refetch } = useInheritance();
  const annotator = useMemo<Annotator>(
    () => ({
      Note: SettingNote,
      unfolds: (address) =>
        (data?.below ?? []).some(
          ({ config }) =>
            member(config, settingAt(address) ?? "") !== undefined,
        ),
    }),
    [data],
  );

  return (
    <>
      {error && (
        <Notice tone="warning" title="What this inherits could not be read">
          <Sentence>{problemOf(error).detail}</Sentence>
          <div className="mt-2">
            <Button onClick={() => refetch()}>Try again</Button>
          </div>
        </Notice>
      )}
      {data?.below
        .filter(({ state }) => state === "unknown")
        .map(({ id, note }) => (
          <Notice
            key={id}
            tone="warning"
            title={`What the ${titleOf(id).toLowerCase()} sets is not known`}
          >
            <Sentence>{note}</Sentence>
          </Notice>
        ))}
      <AnnotatorContext value={annotator}>{children}</AnnotatorContext>
    </>
  );
}
