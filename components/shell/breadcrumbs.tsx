import Link from "next/link";
import { usePathname } from "next/navigation";
import { pagePath } from "../paths";
import { sectionOf, segmentsOf } from "./sections";

const TITLES: Record<string, string> = {
  new: "Add",
  connect: "Add",
  forms: "Forms",
  templates: "Templates",
  "new-extension": "Add",
  "new-form": "Add",
  "new-template": "Add",
  account: "Your account",
};

function titleOf(section: string, item: string): string {
  if (section === "changes") return item.slice(-7);
  return section === "deployments" && item === "new" ? "New" : item;
}

export function Breadcrumbs({ workspace }: { workspace: string }) {
  const pathname = usePathname();
  const [first = "", ...rest] = segmentsOf(pathname);
  const item =
    first === "extensions" ? rest[2] && decodeURIComponent(rest[2]) : rest[0];
  const section = sectionOf(pathname);
  const leaf = item ? titleOf(first, item) : TITLES[first];
  const crumbs = [
    { title: workspace, href: pagePath(workspace) },
    ...(section
      ? [{ title: section.title, href: pagePath(workspace, ...section.path) }]
      : []),
    ...(leaf ? [{ title: leaf, href: pathname }] : []),
  ];

  return (
    <nav aria-label="Breadcrumbs" className="min-w-0 flex-1">
      <ol className="flex items-center gap-2 text-sm text-muted">
        {crumbs.map(({ title, href }, index) => (
          <li
            key={index}
            className="flex min-w-0 items-center gap-2 max-sm:first:hidden"
          >
            {index < crumbs.length - 1 ? (
              <>
                <Link href={href} className="truncate py-1 hover:text-ink">
                  {title}
                </Link>
                <span aria-hidden>/</span>
              </>
            ) : (
              <span
                aria-current="page"
                className="truncate font-medium text-ink"
              >
                {title}
              </span>
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}
