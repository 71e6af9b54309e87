/**
 * Wraps `compute` so that it runs once for each object. An edit copies only the
 * rule that it touches, so the results for all others still hold.
 */
export function byIdentity<Value, Result>(compute: (value: Value) => Result) {
  const known = new WeakMap<object, Result>();
  return (value: Value): Result => {
    if (typeof value !== "object" || value === null) return compute(value);
    let result = known.get(value);
    if (result === undefined) known.set(value, (result = compute(value)));
    return result;
  };
}
