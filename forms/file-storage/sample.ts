import type { FileStorage } from "./service";

export const sampleSpec: FileStorage = {
  name: "team-shares",
  zone: "fi-hel2",
  configured_status: "started",
  size_gib: 1000,
  encrypted: true,
  labels: [
    { key: "environment", value: "production" },
    { key: "team", value: "platform" },
  ],
  shares: [
    {
      name: "media",
      path: "/media",
      acl: [
        { name: "web-servers", target: "10.20.1.0/24", permission: "ro" },
        { name: "transcoder", target: "10.20.2.15", permission: "rw" },
      ],
    },
    {
      name: "media-uploads",
      path: "/media/uploads",
      acl: [{ name: "web-servers", target: "10.20.1.0/24", permission: "rw" }],
    },
    {
      name: "build-cache",
      path: "/build-cache",
      acl: [
        { name: "ci-runners", target: "10.20.8.0/22", permission: "rw" },
        { name: "office", target: "192.168.10.0/24", permission: "ro" },
        { name: "vpn", target: "172.16.40.0/24", permission: "ro" },
      ],
    },
    {
      name: "backups",
      path: "/backups",
      acl: [{ name: "backup-host", target: "10.20.3.5", permission: "rw" }],
    },
  ],
};
