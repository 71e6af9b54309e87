import dynamic from "next/dynamic";
import type { ComponentType, ReactNode } from "react";
import type { WidgetProps } from "../field-frame";

/** `children` is the plain list, for what the drawing cannot show. */
export type DrawingProps = Pick<WidgetProps, "address" | "locked"> & {
  children: ReactNode;
};

/** By the names that lists give as `drawing`. Each loads on use. */
export const DRAWINGS: Record<string, ComponentType<DrawingProps>> = {
  "permission-grid": dynamic(
    () => import("@/components/permissions/permission-grid"),
  ),
};
