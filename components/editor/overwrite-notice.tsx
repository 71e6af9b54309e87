import { toast } from "sonner";
import { toPointer } from "@/lib/patch/path";
import { describeAddress } from "@/lib/schema/addresses";
import { describeValue } from "@/lib/schema/describe";
import { toSpec } from "@/lib/schema/draft";
import { valueAt } from "@/lib/schema/edits";
import type { FormStore } from "../form/store";
import { Sentence } from "../ui/sentence";
import type { Overwrite } from "./draft-session";

/** Tells the user that their edit was replaced, until they restore or dismiss it. */
export function showOverwrite(
  { form, context }: FormStore,
  { author, edit, before, restore }: Overwrite,
) {
  const { field, trail } = describeAddress(form.root, before, edit.at);
  const mine = describeValue(
    field,
    toSpec(field, valueAt(before, edit.at), context),
  );
  const verb =
    edit.op === "remove"
      ? "removed what you edited in"
      : "replaced your edit to";

  toast(`${author} ${verb} ${trail.join(" › ")}`, {
    id: toPointer(edit.at),
    duration: Infinity,
    description: <Sentence>{`You had: ${mine}`}</Sentence>,
    action: {
      label: "Restore mine",
      onClick() {
        if (!restore()) toast("That draft has been applied or discarded since");
      },
    },
    cancel: { label: "Dismiss", onClick() {} },
  });
}
