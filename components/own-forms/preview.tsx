import { useMemo, useState } from "react";
import { customForm } from "@/forms/custom";
import type { FormDefinition } from "@/forms/custom/definition";
import { writeDocument } from "@/lib/formats/document";
import { FileError } from "@/lib/formats/file-error";
import { equal, isObject, type Slot } from "@/lib/patch/json";
import { setAt } from "@/lib/patch/path";
import type { Section } from "@/lib/schema/form";
import { REFERENCE_PREFIX, secretsIn } from "@/lib/schema/secrets";
import { FormScope, useIssueCounts, useStore } from "../form/scope";
import { SectionFields } from "../form/section-fields";
import { FormStore } from "../form/store";
import { IssueBadge } from "../ui/badge";
import { CodeBlock } from "../ui/code-block";
import { Notice } from "../ui/notice";

const CONTEXT = {};

/** Answers that were tried out carry over to the source's next reading. */
function open(text: string, generation = 0, answers?: Slot) {
  const definition: FormDefinition = JSON.parse(text);
  const form = customForm(definition);
  const initial = answers ?? form.initial("example");
  const store = new FormStore(form, CONTEXT, { initial });
  const untouched = answers === undefined ? store.spec : undefined;
  return { text, generation, store, untouched };
}

/** The real form, to try out, and the file that it would give. */
export default function Preview(props: { definition: FormDefinition }) {
  const { definition } = props;
  const text = useMemo(() => JSON.stringify(definition), [definition]);
  const [opened, setOpened] = useState(() => open(text));
  const [sectionId, setSectionId] = useState<string>();
  const { store, generation, untouched } = opened;
  if (opened.text !== text) {
    const answers = equal(store.spec, untouched) ? undefined : store.spec;
    setOpened(open(text, generation + 1, answers));
  }

  const { sections } = store.form;
  const section = sections.find(({ id }) => id === sectionId) ?? sections[0];
  return (
    <FormScope key={generation} store={store}>
      <div className="grid gap-5 @xl:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
        <div className="space-y-4">
          {sections.length > 1 && (
            <div className="flex flex-wrap border-b">
              {sections.map((other) => (
                <SectionButton
                  key={other.id}
                  section={other}
                  current={other === section}
                  onClick={() => setSectionId(other.id)}
                />
              ))}
            </div>
          )}
          {section && <SectionFields key={section.id} section={section} />}
        </div>
        <div className="space-y-1 self-start @xl:sticky @xl:top-16">
          <h3 className="text-sm font-medium">
            The file, as {definition.format.toUpperCase()}
          </h3>
          <Document format={definition.format} />
        </div>
      </div>
    </FormScope>
  );
}

function SectionButton({
  section,
  current,
  onClick,
}: {
  section: Section;
  current: boolean;
  onClick(): void;
}) {
  return (
    <button
      type="button"
      aria-pressed={current}
      className="-mb-px flex h-9 items-center gap-1.5 border-b-2 border-surface/0 px-3 text-sm text-muted hover:text-ink aria-pressed:border-accent aria-pressed:font-medium aria-pressed:text-ink"
      onClick={onClick}
    >
      {section.title}
      <IssueBadge {...useIssueCounts(...section.fields.map((key) => [key]))} />
    </button>
  );
}

function Document({ format }: Pick<FormDefinition, "format">) {
  useStore((store) => store.draft);
  const { text, fault } = write(
    useStore((store) => store),
    format,
  );
  if (text === undefined) return <Notice tone="warning">{fault}</Notice>;
  if (!text.trim())
    return <p className="text-sm text-muted">It is empty so far.</p>;
  return <CodeBlock label="Resulting document">{text}</CodeBlock>;
}

function write({ form, spec }: FormStore, format: FormDefinition["format"]) {
  const shown = [...secretsIn(form.root, spec)].reduce<Slot>(
    (result, { path }) => setAt(result, path, `${REFERENCE_PREFIX}…`),
    spec,
  );
  try {
    return { text: writeDocument(isObject(shown) ? shown : {}, format) };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { fault: error.message };
  }
}
