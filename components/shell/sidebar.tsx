import { Check, ChevronsUpDown, Plus } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { pagePath } from "../paths";
import { LinkProgress } from "../ui/link-progress";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";
import { AccountMenu } from "./account-menu";
import { Logo } from "./logo";
import { sectionOf, SECTIONS } from "./sections";

export interface SidebarProps {
  workspace: string;
  workspaces: string[];
  email: string;
}

export function Sidebar({ workspace, workspaces, email }: SidebarProps) {
  const current = sectionOf(usePathname());
  return (
    <nav aria-label="Workspace" className="flex h-full flex-col gap-3 p-2">
      <Menu
        trigger={
          <button className="flex h-9 items-center gap-2 rounded-md px-2 font-semibold hover:bg-sunken">
            <Logo />
            <span className="sr-only">Switch workspace: </span>
            <span className="flex-1 truncate text-left">{workspace}</span>
            <ChevronsUpDown className="text-muted" />
          </button>
        }
      >
        {workspaces.map((name) => (
          <MenuItem key={name} asChild>
            <Link href={pagePath(name)}>
              <Check className={name === workspace ? undefined : "invisible"} />
              {name}
            </Link>
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem asChild>
          <Link href="/new">
            <Plus /> New workspace
          </Link>
        </MenuItem>
      </Menu>
      <ul className="flex-1 space-y-0.5">
        {SECTIONS.map((section) => (
          <li key={section.title}>
            <Link
              href={pagePath(workspace, ...section.path)}
              aria-current={section === current || undefined}
              className="flex h-8 items-center gap-2.5 rounded-md px-2.5 text-sm text-muted hover:text-ink aria-[current]:bg-ink/7 aria-[current]:font-medium aria-[current]:text-ink"
            >
              <section.Icon />
              {section.title}
              <LinkProgress />
            </Link>
          </li>
        ))}
      </ul>
      <AccountMenu workspace={workspace} email={email} />
    </nav>
  );
}
