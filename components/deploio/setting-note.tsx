import { unknownAbove } from "@/forms/deploio/layers/effective";
import { titleOf } from "@/forms/deploio/layers/layer";
import {
  describeSetting,
  isList,
  nameSetting,
} from "@/forms/deploio/layers/preset";
import { isSensitive } from "@/forms/deploio/variables";
import { rowsAt } from "@/forms/loose-spec";
import type { Trace } from "@/lib/layers/merge";
import { isObject, member } from "@/lib/patch/json";
import { setAt } from "@/lib/patch/path";
import { literal } from "@/lib/schema/describe";
import type { Address } from "@/lib/schema/edits";
import { addressOf } from "@/lib/schema/issue";
import { listed } from "@/lib/schema/messages";
import type { Configuration } from "@/lib/server/deploio/configuration";
import { useScope } from "../form/scope";
import { Origin } from "../layers/origin";
import {
  OverrideButton,
  OverrideOrReset,
  ResetButton,
} from "../layers/override";
import { SettingLine } from "../layers/setting-line";
import { plainText } from "../ui/sentence";
import { useInheritance, useSetting, WORDING } from "./use-inheritance";

interface Props {
  inheritance: Configuration;
  setting: string;
}

/** The key of the setting of `config` that is at `address`, if one is. */
export function settingAt([group, key, deeper]: Address) {
  return group === "config" && deeper === undefined ? key : undefined;
}

export function SettingNote({ address }: { address: Address }) {
  const setting = settingAt(address);
  return setting && <LoadedNote setting={setting} />;
}

function LoadedNote({ setting }: Pick<Props, "setting">) {
  const { data } = useInheritance();
  if (!data) return null;
  const Note = isList(setting) ? RowsNote : ValueNote;
  return <Note inheritance={data} setting={setting} />;
}

function ValueNote({ inheritance, setting }: Props) {
  const { effective, inherited } = useSetting(inheritance, setting);
  const trace = effective.trace([setting]);
  if (!trace) return null;
  const isOwn = trace.origin === inheritance.layer;
  return (
    <div className="mt-1">
      <SettingLine
        sentence={
          isOwn
            ? undefined
            : `Inherits ${describeSetting(trace.value, trace.path)}`
        }
      >
        <Provenance inheritance={inheritance} trace={trace} />
        <OverrideOrReset
          name={nameSetting(trace.path)}
          path={["config", setting]}
          inherited={member(inherited.value, setting)}
        />
      </SettingLine>
    </div>
  );
}

/** The rows that lower layers give, whether or not this one overrides them. */
function RowsNote({ inheritance, setting }: Props) {
  const { effective, inherited } = useSetting(inheritance, setting);
  const { store, readOnly } = useScope();
  const traces = inherited.entries
    .filter(({ path }) => path[0] === setting)
    .flatMap(({ path }) => effective.trace(path) ?? []);
  if (traces.length === 0) return null;

  const at = ["config", setting];
  const ownRows = () => rowsAt(store.spec.config, setting);
  function focus(...rest: (string | number)[]) {
    const { form, draft, context } = store;
    store.focus(addressOf(form.root, draft, [...at, ...rest], context));
  }

  function override({ value }: Trace) {
    if (!isObject(value)) return;
    // An inherited secret is never read, so its override starts empty.
    const row = isSensitive(value) ? { ...value, value: "" } : value;
    const rows = [...ownRows(), row];
    store.moveToward(setAt(store.spec, at, rows));
    focus(rows.length - 1, setting === "env" ? "value" : "command");
  }

  function reset({ path: [, name] }: Trace) {
    const rows = ownRows().filter((row) => member(row, "name") !== name);
    store.moveToward(setAt(store.spec, at, rows));
    focus();
  }

  return (
    <div className="mt-3 rounded-md border px-3 py-2">
      <p className="text-xs font-medium text-muted">Inherited</p>
      <ul className="mt-1 space-y-1">
        {traces.map((trace) => {
          const { path, value, origin } = trace;
          const name = plainText(nameSetting(path));
          const subject = literal(path[1] ?? "");
          const verb = setting === "env" ? " is " : " ";
          return (
            <li key={name}>
              <SettingLine
                clamped
                sentence={subject + verb + describeSetting(value, path)}
              >
                <Provenance inheritance={inheritance} trace={trace} />
                {readOnly ? null : origin === inheritance.layer ? (
                  <ResetButton name={name} onClick={() => reset(trace)} />
                ) : (
                  <OverrideButton name={name} onClick={() => override(trace)} />
                )}
              </SettingLine>
            </li>
          );
        })}
      </ul>
    </div>
  );
}

export function Provenance({
  inheritance: { layer, below },
  trace,
}: Pick<Props, "inheritance"> & { trace: Trace }) {
  const unknown = unknownAbove(below, trace.origin).map(titleOf);
  return (
    <>
      <Origin trace={trace} editing={layer} {...WORDING} />
      {unknown.length > 0 && (
        <span className="text-xs text-caution">
          unless set by {listed(unknown)}
        </span>
      )}
    </>
  );
}
