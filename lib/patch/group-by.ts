/** Groups items by identity, as `Map.groupBy` does from Node 21 on. */
export function groupBy<T, Identity>(
  items: T[],
  identify: (item: T) => Identity,
): Map<Identity, T[]> {
  const groups = new Map<Identity, T[]>();
  for (const item of items) {
    const identity = identify(item);
    const group = groups.get(identity);
    if (group) group.push(item);
    else groups.set(identity, [item]);
  }
  return groups;
}
