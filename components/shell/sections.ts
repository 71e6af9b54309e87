import {
  Blocks,
  Boxes,
  GitPullRequestArrow,
  Plug,
  Rocket,
  ScrollText,
  Settings,
  Users,
} from "lucide-react";

/** A workspace's sections, with the first path segments that belong to each. */
export const SECTIONS = [
  { title: "Resources", Icon: Boxes, path: [], owns: ["", "resources", "new"] },
  {
    title: "Deployments",
    Icon: Rocket,
    path: ["deployments"],
    owns: ["deployments"],
  },
  {
    title: "Changes",
    Icon: GitPullRequestArrow,
    path: ["changes"],
    owns: ["changes"],
  },
  {
    title: "Connections",
    Icon: Plug,
    path: ["connections"],
    owns: ["connections", "connect"],
  },
  {
    title: "Extensions",
    Icon: Blocks,
    path: ["extensions"],
    owns: [
      "extensions",
      "new-extension",
      "forms",
      "new-form",
      "templates",
      "new-template",
    ],
  },
  { title: "Members", Icon: Users, path: ["members"], owns: ["members"] },
  { title: "Audit log", Icon: ScrollText, path: ["audit"], owns: ["audit"] },
  { title: "Settings", Icon: Settings, path: ["settings"], owns: ["settings"] },
];

/** The segments of a path after /w/WORKSPACE. */
export const segmentsOf = (pathname: string) => pathname.split("/").slice(3);

export function sectionOf(pathname: string) {
  const [first = ""] = segmentsOf(pathname);
  return SECTIONS.find(({ owns }) => owns.includes(first));
}
