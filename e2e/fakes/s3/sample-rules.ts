const tags = [
  { Key: "kind", Value: "temporary" },
  { Key: "team", Value: "" },
];
const Expiration = { Days: 30 };

function rules(bodies: Record<string, object>) {
  return Object.entries(bodies).map(([ID, body]) => ({
    ID,
    Status: "Enabled",
    Filter: {},
    ...body,
  }));
}

/** Between them, the two lists use every field of a lifecycle rule. */
export const RULES_CEPH_KEEPS = rules({
  "all objects": { Expiration },
  "an awkward prefix": { Filter: { Prefix: " a&<b>'é😀 " }, Expiration },
  "one tag": { Filter: { Tag: tags[0] }, Expiration },
  "two tags": { Filter: { And: { Tags: tags } }, Expiration },
  "a prefix and one tag": {
    Filter: { And: { Prefix: "one/", Tags: [tags[0]] } },
    Expiration,
  },
  "a prefix and two tags": {
    Filter: { And: { Prefix: "two/", Tags: tags } },
    Expiration,
  },
  dates: {
    Filter: { Prefix: "dated/" },
    Transitions: [{ Date: "2039-01-01T00:00:00Z", StorageClass: "GLACIER" }],
    Expiration: { Date: "2040-01-01T00:00:00Z" },
  },
  transitions: {
    Filter: { Prefix: "cold/" },
    Transitions: [
      { Days: 0, StorageClass: "GLACIER_IR" },
      { Days: 180, StorageClass: "DEEP_ARCHIVE" },
    ],
  },
  "old versions": {
    Filter: { Prefix: "old/" },
    NoncurrentVersionTransitions: [
      { NoncurrentDays: 30, StorageClass: "STANDARD_IA" },
    ],
    NoncurrentVersionExpiration: { NoncurrentDays: 90 },
  },
  "cleaning up": {
    Filter: { Prefix: "uploads/" },
    Expiration: { ExpiredObjectDeleteMarker: true },
    AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 },
  },
});

export const RULES_CEPH_WIDENS = rules({
  "a lower size bound": { Filter: { ObjectSizeGreaterThan: 1024 }, Expiration },
  "a prefix and a size range": {
    Filter: {
      And: {
        Prefix: "sized/",
        ObjectSizeGreaterThan: 1,
        ObjectSizeLessThan: 5_000_000_000,
      },
    },
    Expiration,
  },
  "versions kept from expiry": {
    NoncurrentVersionExpiration: {
      NoncurrentDays: 1,
      NewerNoncurrentVersions: 3,
    },
  },
  "versions kept from a transition": {
    NoncurrentVersionTransitions: [
      {
        NoncurrentDays: 1,
        NewerNoncurrentVersions: 3,
        StorageClass: "GLACIER",
      },
    ],
  },
});
