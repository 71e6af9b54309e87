import { clsx } from "clsx";
import { X } from "lucide-react";
import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type KeyboardEvent,
} from "react";
import { literal } from "@/lib/schema/describe";
import type { FieldOf } from "@/lib/schema/field";
import type { Issue } from "@/lib/schema/issue";
import { FieldFrame, type WidgetProps } from "../field-frame";
import { plainly, useInput } from "../use-input";
import { splitList } from "./split-list";

export function ChipsField(props: WidgetProps<FieldOf<"chips">>) {
  const { field, address, locked } = props;
  const input = useInput(address);
  const box = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const items = [input.value ?? field.assumed ?? []].flat().map(plainly);
  const itemOf = ({ path }: Issue) => items[Number(path.at(-1))];

  function store(next: string[], remainingText = "") {
    const isValue = next.length > 0 || field.assumed;
    input.set(isValue ? [...new Set(next)] : undefined);
    setText(remainingText);
  }

  function add(typed: string) {
    if (typed !== "") store([...items, ...splitList(typed)]);
  }

  // Reloading and going back leave the field without blurring it.
  const keepTyped = useEffectEvent(() => add(text));
  useEffect(() => {
    const done = new AbortController();
    const options = { capture: true, signal: done.signal };
    addEventListener("beforeunload", () => keepTyped(), options);
    // By `popstate`, the router has already removed the field.
    if ("navigation" in window) {
      navigation.addEventListener(
        "navigate",
        ({ navigationType }) => navigationType === "traverse" && keepTyped(),
        options,
      );
    }
    return () => done.abort();
  }, []);

  function takeOut(item: string, remainingText: string) {
    store(
      items.filter((other) => other !== item),
      remainingText,
    );
    box.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent) {
    const last = locked ? undefined : items.at(-1);
    if (["Enter", ",", " "].includes(event.key) && text !== "") {
      event.preventDefault();
      add(text);
    } else if (event.key === "Backspace" && text === "" && last !== undefined) {
      event.preventDefault();
      takeOut(last, last);
    }
  }

  return (
    <FieldFrame
      {...props}
      input={input}
      subject={(issue) => itemOf(issue) && literal(itemOf(issue) ?? "")}
    >
      <div className="control flex flex-wrap items-center gap-1 p-0.75 outline-accent has-aria-invalid:border-error has-[input:focus]:outline-2">
        {items.map((item, index) => (
          <span
            key={index}
            className={clsx(
              "flex min-w-0 items-center rounded pl-2 font-mono text-xs wrap-anywhere",
              input.issues.some((issue) => itemOf(issue) === item)
                ? "bg-caution-soft text-caution"
                : "bg-sunken",
            )}
          >
            {item}
            <button
              type="button"
              data-secondary
              disabled={locked}
              aria-label={`Remove ${item}`}
              className="grid size-6 shrink-0 place-items-center rounded text-muted hover:text-ink"
              onClick={() => takeOut(item, "")}
            >
              <X className="size-3" />
            </button>
          </span>
        ))}
        <input
          {...input.attributes}
          ref={box}
          // Text that is not a chip yet is the browser's to undo.
          data-field={text === "" || undefined}
          readOnly={locked}
          className="h-6 min-w-28 flex-1 px-1.5 font-mono outline-none"
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          placeholder={items.length === 0 ? field.placeholder : undefined}
          value={text}
          onChange={({ target }) => setText(target.value)}
          onKeyDown={onKeyDown}
          onPaste={(event) => {
            const pasted = event.clipboardData.getData("text");
            if (locked || splitList(pasted).length < 2) return;
            event.preventDefault();
            add(`${text} ${pasted}`);
          }}
          onBlur={() => {
            add(text);
            input.attributes.onBlur();
          }}
        />
      </div>
    </FieldFrame>
  );
}
