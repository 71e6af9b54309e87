"use client";

import { Doorway } from "@/components/shell/doorway";
import { Button } from "@/components/ui/button";

export default function ErrorPage({
  error,
  retry,
}: {
  error: { digest?: string };
  retry(): void;
}) {
  const reference = error.digest
    ? ` The server's log has the cause, under ${error.digest}.`
    : "";
  return (
    <Doorway
      title="This page could not be shown"
      description={`Drafts are saved as you type, so your edits are safe.${reference}`}
    >
      <Button onClick={() => retry()}>Try again</Button>
    </Doorway>
  );
}
