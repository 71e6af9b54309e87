"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { Toaster } from "sonner";

export function Providers({ children }: { children: ReactNode }) {
  const [client] = useState(
    () =>
      new QueryClient({
        // The server already retries providers, and it may be on this very host.
        defaultOptions: {
          queries: { retry: false, networkMode: "always" },
          mutations: { networkMode: "always" },
        },
      }),
  );
  return (
    <QueryClientProvider client={client}>
      {children}
      <Toaster
        position="top-center"
        toastOptions={{
          unstyled: true,
          classNames: {
            toast:
              "floating flex w-full flex-wrap items-center gap-x-4 gap-y-1 px-3 py-2.5 font-sans text-sm",
            content: "min-w-0 grow wrap-anywhere",
            description: "line-clamp-3 text-muted!",
            cancelButton: "min-h-6 text-muted underline underline-offset-2",
            actionButton: "link ml-auto min-h-6 font-medium",
          },
        }}
      />
    </QueryClientProvider>
  );
}
