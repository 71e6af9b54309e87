/** Text in which backticks mark literal values. */
export function Sentence({ children }: { children: string }) {
  return children.split("`").map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <code
        key={index}
        className="rounded bg-ink/6 px-1 py-px text-[0.92em] wrap-anywhere"
      >
        {part}
      </code>
    ),
  );
}

export const plainText = (sentence: string) => sentence.replaceAll("`", "");
