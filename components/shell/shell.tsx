"use client";

import { clsx } from "clsx";
import { Menu as MenuIcon, Search, X } from "lucide-react";
import dynamic from "next/dynamic";
import { usePathname } from "next/navigation";
import { useEffect, useState, type ReactNode } from "react";
import { LiveStatus } from "../live/live-status";
import { Button, IconButton } from "../ui/button";
import { Breadcrumbs } from "./breadcrumbs";
import { Sidebar, type SidebarProps } from "./sidebar";

const CommandPalette = dynamic(() => import("./command-palette"));

export function Shell({
  children,
  ...props
}: SidebarProps & { children: ReactNode }) {
  const pathname = usePathname();
  // On a narrow screen the sidebar is a menu, which closes on navigating.
  const [menuOpenAt, setMenuOpenAt] = useState<string>();
  const menuOpen = menuOpenAt === pathname;
  const [paletteOpen, setPaletteOpen] = useState(false);

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      if (event.key !== "k" || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      setPaletteOpen((open) => !open);
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <div className="flex min-h-dvh flex-col md:pl-56">
      <a
        href="#main"
        className="floating fixed top-2 left-2 px-3 py-2 not-focus:sr-only"
      >
        Skip to content
      </a>
      <header className="sticky top-0 z-30 flex h-12 items-center gap-2 border-b bg-surface px-2 md:px-8">
        <IconButton
          label="Menu"
          aria-expanded={menuOpen}
          className="md:hidden"
          onClick={() => setMenuOpenAt(menuOpen ? undefined : pathname)}
        >
          {menuOpen ? <X /> : <MenuIcon />}
        </IconButton>
        <Breadcrumbs workspace={props.workspace} />
        <LiveStatus workspace={props.workspace} />
        <Button look="quiet" onClick={() => setPaletteOpen(true)}>
          <Search />
          <span className="max-sm:sr-only">Go to</span>
          <kbd
            aria-hidden
            className="rounded border px-1 font-sans text-xs max-sm:hidden"
          >
            Ctrl K
          </kbd>
        </Button>
      </header>
      <div
        className={clsx(
          "fixed bottom-0 left-0 z-30 w-full border-r bg-canvas max-md:top-12 md:top-0 md:w-56",
          !menuOpen && "max-md:hidden",
        )}
      >
        <Sidebar {...props} />
      </div>
      <main
        id="main"
        tabIndex={-1}
        className={clsx(
          "flex flex-1 flex-col bg-surface",
          menuOpen && "max-md:hidden",
        )}
      >
        {children}
      </main>
      {paletteOpen && (
        <CommandPalette {...props} onClose={() => setPaletteOpen(false)} />
      )}
    </div>
  );
}
