import { listed } from "@/lib/schema/messages";
import type { FormEffects } from "@/lib/server/forms/schemas";

const names = (resources: { name: string }[]) =>
  listed(resources.map(({ name }) => name));

/** What a form's new version does to the resources that move to it. */
export function Effects({ invalidated, concealed }: FormEffects) {
  return (
    <>
      {invalidated.length > 0 && (
        <p className="text-caution">
          No longer valid under it: {names(invalidated)}.
        </p>
      )}
      {concealed.length > 0 && (
        <p className="text-caution">
          A value becomes a secret in {names(concealed)}.
        </p>
      )}
    </>
  );
}
