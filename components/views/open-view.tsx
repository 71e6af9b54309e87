"use client";

import { PANELS } from ".";
import { useSection } from "../editor/use-section";

export function OpenView() {
  const { view } = useSection();
  const Panel = view && PANELS[view.panel];
  if (!Panel) return null;
  return (
    <div className="w-full max-w-5xl px-4 py-5 md:px-8">
      <Panel key={view.id} />
    </div>
  );
}
