import Link from "next/link";
import { pagePath } from "../paths";

const TABS = {
  extensions: "Catalogue",
  forms: "Workspace forms",
  templates: "Workspace templates",
};

export function ExtensionTabs({
  workspace,
  current,
}: {
  workspace: string;
  current: keyof typeof TABS;
}) {
  return (
    <nav aria-label="Extensions" className="flex flex-wrap gap-x-5 border-b">
      {Object.entries(TABS).map(([path, title]) => (
        <Link
          key={path}
          href={pagePath(workspace, path)}
          aria-current={path === current ? "page" : undefined}
          className="-mb-px border-b-2 border-transparent py-2 text-sm text-muted hover:text-ink aria-[current]:border-accent aria-[current]:font-medium aria-[current]:text-ink"
        >
          {title}
        </Link>
      ))}
    </nav>
  );
}
