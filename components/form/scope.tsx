import {
  createContext,
  use,
  useEffect,
  useMemo,
  useSyncExternalStore,
  type ComponentType,
  type ReactNode,
  type RefObject,
} from "react";
import { useForm, type Control } from "react-hook-form";
import { isObject, type JsonObject, type Slot } from "@/lib/patch/json";
import { startsWith } from "@/lib/patch/path";
import { valueAt, type Address } from "@/lib/schema/edits";
import type { Secret } from "@/lib/schema/secrets";
import type { FormStore } from "./store";

/** Text as it was typed, by control. Names are generated, never a user's keys. */
type TypedText = Record<string, string | undefined>;

interface Scope {
  store: FormStore;
  control: Control<TypedText>;
  /** What fields' `source` paths are relative to. */
  apiBase: string;
  /** Whether the user may only look. */
  readOnly: boolean;
  /** Where the draft is saved: stores a secret, and gives its reference. */
  keepSecret?(secret: Secret): Promise<string>;
  /** Draw other people's presence and edits on fields and rows. */
  marks?: Record<"Field" | "Row", ComponentType<{ address: Address }>>;
}

const ScopeContext = createContext<Scope | undefined>(undefined);

/**
 * react-hook-form holds what belongs to the controls on screen: their text as
 * typed, and whether they were visited. Values live in the store.
 */
export function FormScope({
  store,
  apiBase = "",
  readOnly = false,
  keepSecret,
  marks,
  children,
}: Partial<Omit<Scope, "control">> & {
  store: FormStore;
  children: ReactNode;
}) {
  const { control } = useForm<TypedText>({ shouldUnregister: true });
  const scope = useMemo(
    () => ({ store, control, apiBase, readOnly, keepSecret, marks }),
    [store, control, apiBase, readOnly, keepSecret, marks],
  );
  return <ScopeContext value={scope}>{children}</ScopeContext>;
}

export function useScope(): Scope {
  const scope = use(ScopeContext);
  if (!scope) throw new Error("A field must be inside a FormScope.");
  return scope;
}

/** Renders again only when the selected value changes. */
export function useStore<T>(select: (store: FormStore) => T): T {
  const { store } = useScope();
  const read = () => select(store);
  return useSyncExternalStore(store.subscribe, read, read);
}

export function useValue(address: Address) {
  return useStore((store) => valueAt(store.draft, address));
}

const NO_SIBLINGS: JsonObject = {};

export function siblingsAt(draft: Slot, address: Address): JsonObject {
  const group = valueAt(draft, address.slice(0, -1));
  return isObject(group) ? group : NO_SIBLINGS;
}

/** A child's address, which keeps its identity so that `memo` works. */
export function useChildAddress(address: Address, key: string): Address {
  return useMemo(() => [...address, key], [address, key]);
}

export function useIssueCounts(...addresses: Address[]) {
  const total = (severity: "error" | "warning") => (store: FormStore) =>
    addresses.reduce((sum, at) => sum + store.issues.within(at, severity), 0);
  return {
    errors: useStore(total("error")),
    warnings: useStore(total("warning")),
  };
}

/** The next key on the way from `address` to the control that wants focus. */
export function useTargetKey(address: Address): string | undefined {
  return useStore(({ target }) =>
    target && startsWith(target, address) ? target[address.length] : undefined,
  );
}

const CONTROLS =
  ":is(input, select, textarea, button):not(:disabled, [type=radio]:not(:checked), [data-secondary])";

/** Focuses the first control in `element` when the store asks for `address`. */
export function useFocusTarget(
  address: Address,
  element: RefObject<HTMLElement | null>,
) {
  const { store } = useScope();
  const wanted = useStore(
    ({ target }) =>
      target?.length === address.length && startsWith(target, address),
  );
  useEffect(() => {
    if (!wanted) return;
    // A frame later, a row that has just opened has its final place.
    const frame = requestAnimationFrame(() => {
      const container = element.current;
      const control = container?.querySelector<HTMLElement>(CONTROLS);
      const first = control ?? container?.querySelector("input");
      first?.focus();
      // Whoever was typing goes on at the end.
      if (first instanceof HTMLInputElement && first.type === "text") {
        first.setSelectionRange(first.value.length, first.value.length);
      }
      store.focus(undefined);
    });
    return () => cancelAnimationFrame(frame);
  }, [wanted, element, store]);
}
