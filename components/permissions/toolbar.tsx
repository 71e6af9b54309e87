import { Plus } from "lucide-react";
import { useRef, useState } from "react";
import {
  newTargetForm,
  newUserForm,
} from "@/forms/upcloud-permissions/additions";
import type { Target } from "@/forms/upcloud-permissions/permission";
import { Button } from "../ui/button";
import { Addition } from "./addition";

const AXES = [
  { axis: "user", noun: "sub-account" },
  { axis: "target", noun: "target" },
] as const;

type Axis = (typeof AXES)[number]["axis"];

export type Filter = Record<Axis, string>;

export function Toolbar(props: {
  /** Absent while there is nothing to filter. */
  filter: Filter | undefined;
  locked?: boolean;
  onFilter(filter: Filter): void;
  onUser(user: string): void;
  onTarget(target: Target): void;
}) {
  const { filter, locked } = props;
  const [adding, setAdding] = useState<Axis>();
  const opener = useRef<HTMLElement>(null);

  function close() {
    setAdding(undefined);
    opener.current?.focus();
  }

  return (
    <>
      <div className="flex flex-wrap gap-2">
        {filter &&
          AXES.map(({ axis, noun }) => (
            <input
              key={axis}
              type="search"
              data-secondary
              aria-label={`Filter ${noun}s`}
              placeholder={`Filter ${noun}s`}
              spellCheck={false}
              className="control min-w-36 flex-1 basis-0"
              value={filter[axis]}
              onChange={({ target }) =>
                props.onFilter({ ...filter, [axis]: target.value })
              }
            />
          ))}
        {!locked && (
          <div className="flex gap-2">
            {AXES.map(({ axis, noun }) => (
              <Button
                key={axis}
                data-secondary
                aria-expanded={adding === axis}
                onClick={({ currentTarget }) => {
                  opener.current = currentTarget;
                  setAdding(adding === axis ? undefined : axis);
                }}
              >
                <Plus /> Add {noun}
              </Button>
            ))}
          </div>
        )}
      </div>
      {adding === "user" && (
        <Addition
          form={newUserForm}
          submitLabel="Add row"
          onCancel={close}
          onAdd={({ user }) => {
            close();
            props.onUser(user);
          }}
        />
      )}
      {adding === "target" && (
        <Addition
          form={newTargetForm}
          submitLabel="Add column"
          onCancel={close}
          onAdd={(target) => {
            close();
            props.onTarget(target);
          }}
        />
      )}
    </>
  );
}
