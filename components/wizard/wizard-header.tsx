import { ENVIRONMENTS } from "@/forms/defaults/layers";
import { ENVIRONMENT_KEY } from "@/forms/wizard/form";
import { PresentColleagues } from "../editor/marks";
import { useScope } from "../form/scope";
import { useHydrated } from "../ui/hydrated";
import { PageHeading } from "../ui/page";
import { useWizard } from "./wizard-context";

export function WizardHeader() {
  const { name, blueprint, connection } = useWizard();
  return (
    <div className="border-b px-4 py-5 md:px-8">
      <PageHeading
        title={name}
        description={`${blueprint.title} ${blueprint.version}, on the connection ${connection}`}
        actions={
          <>
            <PresentColleagues />
            <EnvironmentChoice />
          </>
        }
      />
    </div>
  );
}

function EnvironmentChoice() {
  const { store, readOnly } = useScope();
  const { environment } = useWizard().progress;
  const hydrated = useHydrated();
  return (
    <label className="flex items-center gap-2 text-sm font-medium">
      Environment
      <select
        className="control w-auto font-normal"
        disabled={readOnly || !hydrated}
        value={environment}
        onChange={({ target: { value } }) =>
          store.edit({
            op: "set",
            at: [ENVIRONMENT_KEY],
            value: value === "workspace" ? undefined : value,
          })
        }
      >
        {ENVIRONMENTS.map((one) => (
          <option key={one} value={one}>
            {one === "workspace" ? "None" : one}
          </option>
        ))}
      </select>
    </label>
  );
}
