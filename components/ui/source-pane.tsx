"use client";

import { clsx } from "clsx";
import { useEffect, useMemo, useRef } from "react";
import { Sentence } from "./sentence";
import { TONES } from "./tone";

/** Lines and columns count from 1. */
export interface SourcePosition {
  line?: number;
  column?: number;
}

export interface SourceRemark extends SourcePosition {
  file?: string;
  message: string;
  severity: "error" | "warning";
}

/** In rem, as `leading-5` and `py-2` set them. */
const LINE_HEIGHT = 1.25;
const PADDING = 0.5;

function offsetOf(text: string, { line = 1, column = 1 }: SourcePosition) {
  const lines = text.split(/\r\n?|\n/, line);
  const last = lines.pop() ?? "";
  const start = lines.reduce((sum, { length }) => sum + length + 1, 0);
  return start + Math.min(column - 1, last.length);
}

/** A text editor with line numbers. `className` sets its height. */
export function SourcePane({
  label,
  value,
  onChange,
  remarks = [],
  target,
  placeholder,
  className = "h-96",
}: {
  label: string;
  value: string;
  /** Without it, the text can only be read. */
  onChange?(text: string): void;
  /** Marks their lines. */
  remarks?: SourceRemark[];
  /** The caret goes there whenever this is a new object. */
  target?: SourcePosition;
  placeholder?: string;
  className?: string;
}) {
  const area = useRef<HTMLTextAreaElement>(null);
  const gutter = useRef<HTMLDivElement>(null);
  const lines = value.split(/\r\n?|\n/).length;
  const numbers = useMemo(
    () => Array.from({ length: lines }, (_, index) => index + 1).join("\n"),
    [lines],
  );

  useEffect(() => {
    const element = area.current;
    if (!element || !target) return;
    const offset = offsetOf(element.value, target);
    element.focus();
    element.setSelectionRange(offset, offset);
    const height = parseFloat(getComputedStyle(element).lineHeight);
    element.scrollTop = (target.line ?? 1) * height - element.clientHeight / 2;
  }, [target]);

  // An error is drawn last, so that it covers a warning on its line.
  const marks = remarks.toSorted((a, b) =>
    b.severity.localeCompare(a.severity),
  );
  return (
    <div
      className={clsx(
        "flex overflow-hidden rounded-md border border-edge bg-surface font-mono text-xs leading-5",
        "-outline-offset-1 outline-accent focus-within:outline-2",
        className,
      )}
    >
      <div aria-hidden className="shrink-0 border-r bg-sunken text-muted">
        <div ref={gutter} className="relative">
          {marks.map(
            ({ line, severity }, index) =>
              line && (
                <div
                  key={index}
                  className={clsx(
                    "absolute inset-x-0 h-5 border-l-3 border-current",
                    TONES[severity].text,
                    TONES[severity].fill,
                  )}
                  style={{ top: `${PADDING + (line - 1) * LINE_HEIGHT}rem` }}
                />
              ),
          )}
          <pre className="relative min-w-10 px-2 py-2 text-right select-none">
            {numbers}
          </pre>
        </div>
      </div>
      <textarea
        ref={area}
        aria-label={label}
        wrap="off"
        spellCheck={false}
        autoCapitalize="off"
        readOnly={!onChange}
        placeholder={placeholder}
        className="min-w-0 flex-1 resize-none px-3 py-2 outline-none"
        value={value}
        onChange={(event) => onChange?.(event.target.value)}
        onScroll={({ currentTarget: { scrollTop } }) =>
          gutter.current?.style.setProperty("translate", `0 ${-scrollTop}px`)
        }
      />
    </div>
  );
}

/** What is wrong with a source. Each remark leads to its line. */
export function SourceRemarks<Remark extends SourceRemark>({
  remarks,
  onSelect,
}: {
  remarks: Remark[];
  onSelect(remark: Remark): void;
}) {
  if (remarks.length === 0) return null;
  return (
    <ul aria-label="Problems" className="card max-h-64 divide-y overflow-auto">
      {remarks.map((remark, index) => {
        const { file, line, column, message, severity } = remark;
        const { Icon, text } = TONES[severity];
        const place = file ? [file, line, column] : [line, column];
        return (
          <li key={index}>
            <button
              type="button"
              className="flex w-full gap-2 px-3 py-2 text-left text-sm -outline-offset-2 hover:bg-sunken"
              onClick={() => onSelect({ ...remark })}
            >
              <Icon className={clsx("mt-0.5", text)} />
              <span className="sr-only">{severity}</span>
              <span className="min-w-0 wrap-anywhere">
                <span className="mr-2 font-mono text-xs text-muted empty:hidden">
                  {place.filter(Boolean).join(":")}
                </span>
                <Sentence>{message}</Sentence>
              </span>
            </button>
          </li>
        );
      })}
    </ul>
  );
}
