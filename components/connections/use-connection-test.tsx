import { useMutation } from "@tanstack/react-query";
import type { JsonObject } from "@/lib/patch/json";
import type { TestResult } from "@/lib/server/connections/client";
import { api } from "../api";
import type { FormActions } from "../form/schema-form";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Sentence } from "../ui/sentence";

const TITLES: Record<string, string> = {
  credentials: "The credentials are wrong",
  host: "The server cannot be reached with these settings",
  clock: "A clock is wrong",
};

/** "Test connection" for a form: its button, and where its result shows. */
export function useConnectionTest<Value>(
  path: string,
  toBody: (value: Value) => JsonObject,
) {
  const test = useMutation({
    mutationFn: (value: Value) => api<TestResult>("POST", path, toBody(value)),
  });
  const { ok, cause = "", message } = test.data ?? {};

  return {
    button: ({ run }: FormActions<Value>) => (
      <Button busy={test.isPending} onClick={() => run(test.mutateAsync)}>
        Test connection
      </Button>
    ),
    result: message && (
      <Notice
        role="status"
        tone={ok ? "good" : "error"}
        title={
          ok ? "The connection works" : (TITLES[cause] ?? "The test failed")
        }
      >
        <Sentence>{message}</Sentence>
      </Notice>
    ),
  };
}
