import { SearchX } from "lucide-react";
import { EmptyState, Page } from "@/components/ui/page";

export default function NotFound() {
  return (
    <Page title="Not found">
      <EmptyState icon={SearchX} title="There is nothing here">
        It may have been removed. The Changes page lists what was removed, and
        by whom.
      </EmptyState>
    </Page>
  );
}
