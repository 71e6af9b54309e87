import { Redo2, Undo2 } from "lucide-react";
import { useEffect, useEffectEvent } from "react";
import { toast } from "sonner";
import type { Address } from "@/lib/schema/edits";
import { useScope, useStore } from "../form/scope";
import type { Direction } from "../form/undo-history";
import { IconButton } from "../ui/button";

/** Other text boxes, such as a search, keep the browser's own undo. */
const OTHER_TEXT =
  "[role=dialog] *, :is(input, textarea):not([data-field], [type=radio], [type=checkbox])";

export function UndoButtons({
  openFor,
}: {
  /** Opens the tab or step that shows a place. */
  openFor(place: { address: Address }): void;
}) {
  const { store } = useScope();
  const canUndo = useStore(({ history }) => history.can("undo"));
  const canRedo = useStore(({ history }) => history.can("redo"));

  function go(direction: Direction) {
    if (!store.history.can(direction)) return;
    const address = store.takeBack(direction);
    if (!address)
      return void toast("Someone has edited that since, so it stays as it is");
    openFor({ address });
    store.focus(address);
  }

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y"))
      return;
    if (event.target instanceof Element && event.target.matches(OTHER_TEXT))
      return;
    event.preventDefault();
    go(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <div className="flex">
      <IconButton
        label="Undo your last edit"
        disabled={!canUndo}
        onClick={() => go("undo")}
      >
        <Undo2 />
      </IconButton>
      <IconButton
        label="Redo"
        disabled={!canRedo}
        className="max-sm:hidden"
        onClick={() => go("redo")}
      >
        <Redo2 />
      </IconButton>
    </div>
  );
}
