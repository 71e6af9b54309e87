/** Why a template gives no text. It is the template's fault, not Formwork's. */
export class RenderError extends Error {
  constructor(
    readonly reason: string,
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `Line ${line}: ${reason}`);
  }
}

export interface Rendered {
  text: string;
  /** Whether the same template and context will always give this text. */
  repeatable: boolean;
}
