import { useEffect } from "react";

/** The browser asks before it unloads the page, and links open in a new tab. */
export function useStayOnPage() {
  useEffect(() => {
    const warn = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", warn);
    addEventListener("click", divert, true);
    return () => {
      removeEventListener("beforeunload", warn);
      removeEventListener("click", divert, true);
    };
  }, []);
}

/** The router follows a link without unloading, unless the link has a target. */
function divert({ target }: MouseEvent) {
  const link = target instanceof Element && target.closest("a");
  if (!link || link.target || link.hasAttribute("download")) return;
  if (link.getAttribute("href")?.startsWith("#")) return;
  link.target = "_blank";
  setTimeout(() => link.removeAttribute("target"));
}
