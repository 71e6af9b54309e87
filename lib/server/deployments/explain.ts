import { BlueprintError } from "@/lib/blueprints/blueprint-error";
import { ProviderError } from "@/lib/providers/provider-error";
import { Problem } from "../problem";

/** What an operator should be told of an error. A fault of ours is thrown on. */
export function explained(error: unknown): string[] {
  if (error instanceof Problem && error.body.errors?.length) {
    return error.body.errors.map(({ pointer, message }) =>
      ["", "/name"].includes(pointer) ? message : `${pointer}: ${message}`,
    );
  }
  const expected = [Problem, ProviderError, BlueprintError];
  if (
    error instanceof Error &&
    expected.some((kind) => error instanceof kind)
  ) {
    return [error.message];
  }
  throw error;
}

/** A blueprint's fault that shows only with certain answers is still a refusal. */
export function asProblem(error: unknown): never {
  throw error instanceof BlueprintError
    ? new Problem("invalid", `The blueprint cannot be used. ${error.message}`)
    : error;
}
