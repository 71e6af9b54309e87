import type { StoredObject, Version } from "./listings";
import { refuseIf, S3Error } from "./s3-error";
import { toXml } from "./xml";

/** Newest first. A version's ID is its number, counted from the oldest. */
function versionsOf({ key, older = [], ...latest }: StoredObject) {
  return [latest, ...older].map((version: Version, index) => ({
    ...version,
    key,
    id: `v${older.length - index + 1}`,
    isLatest: index === 0,
  }));
}

export function listVersions(
  bucket: string,
  objects: Map<string, StoredObject>,
  query: URLSearchParams,
  pageSize: number,
): string {
  const prefix = query.get("prefix") ?? "";
  const afterKey = query.get("key-marker") ?? "";
  const afterId = query.get("version-id-marker");
  const all = [...objects.values()]
    .filter(({ key }) => key.startsWith(prefix))
    .filter(({ key }) => key > afterKey || (afterId && key === afterKey))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(versionsOf);
  const start =
    all.findIndex(({ key, id }) => key === afterKey && id === afterId) + 1;
  refuseIf(!!afterId && start === 0, "InvalidArgument", "Invalid version ID.");

  const page = all.slice(start, start + pageSize);
  const last = all.length > start + pageSize ? page.at(-1) : undefined;
  const entries = (markers: boolean) =>
    page
      .filter(({ deleteMarker = false }) => deleteMarker === markers)
      .map((version) => ({
        Key: version.key,
        VersionId: version.id,
        IsLatest: version.isLatest,
        LastModified: version.lastModified.toISOString(),
        Size: markers ? undefined : version.size,
      }));

  return toXml("ListVersionsResult", {
    Name: bucket,
    Prefix: prefix,
    IsTruncated: last !== undefined,
    NextKeyMarker: last?.key,
    NextVersionIdMarker: last?.id,
    Version: entries(false),
    DeleteMarker: entries(true),
  });
}

export function objectTagging(
  object: StoredObject | undefined,
  query: URLSearchParams,
): string {
  const wanted = query.get("versionId");
  const version = (object ? versionsOf(object) : []).find(({ id, isLatest }) =>
    wanted ? id === wanted : isLatest,
  );
  if (!version || version.deleteMarker) {
    const code = wanted ? "NoSuchVersion" : "NoSuchKey";
    throw new S3Error(404, code, "There is no such object.");
  }
  const Tags = Object.entries(version.tags ?? {}).map(([Key, Value]) => ({
    Key,
    Value,
  }));
  return toXml("Tagging", { TagSet: { Tags } });
}
