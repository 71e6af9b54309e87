const KEY = Symbol.for("formwork.singletons");
const scope: typeof globalThis & { [KEY]?: Map<string, unknown> } = globalThis;

/**
 * One value for the whole process. Next bundles pages, routes and start-up
 * separately, so a module-level variable would exist several times.
 */
export function singleton<T>(name: string, create: () => T): () => T {
  return () => {
    const values = (scope[KEY] ??= new Map());
    if (!values.has(name)) values.set(name, create());
    return values.get(name);
  };
}
