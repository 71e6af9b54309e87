import { KeyRound, LogOut, Monitor, Moon, Sun } from "lucide-react";
import Link from "next/link";
import { toast } from "sonner";
import { api, problemOf } from "../api";
import { pagePath } from "../paths";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";

const THEMES = [
  { theme: "light", label: "Light", Icon: Sun },
  { theme: "dark", label: "Dark", Icon: Moon },
  { theme: "system", label: "Follow the system", Icon: Monitor },
];

/** A cookie, so that the server renders the right theme from the first byte. */
function setTheme(theme: string) {
  document.cookie = `theme=${theme}; path=/; max-age=31536000; samesite=lax`;
  document.documentElement.dataset.theme = theme;
}

function signOut() {
  api("DELETE", "/session").then(
    () => location.assign("/sign-in"),
    (error) => toast(problemOf(error).detail),
  );
}

export function AccountMenu({
  workspace,
  email,
}: {
  workspace: string;
  email: string;
}) {
  return (
    <Menu
      trigger={
        <button className="flex h-9 items-center gap-2 rounded-md px-2 text-sm hover:bg-sunken">
          <span
            aria-hidden
            className="grid size-6 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-medium text-accent uppercase"
          >
            {email[0]}
          </span>
          <span className="truncate">{email}</span>
        </button>
      }
    >
      <MenuItem asChild>
        <Link href={pagePath(workspace, "account")}>
          <KeyRound /> Password and API tokens
        </Link>
      </MenuItem>
      <MenuSeparator />
      {THEMES.map(({ theme, label, Icon }) => (
        <MenuItem key={theme} onSelect={() => setTheme(theme)}>
          <Icon /> {label}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem onSelect={signOut}>
        <LogOut /> Sign out
      </MenuItem>
    </Menu>
  );
}
