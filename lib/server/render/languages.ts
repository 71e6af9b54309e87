export const LANGUAGES = ["tera", "nickel", "kcl"] as const;

export type Language = (typeof LANGUAGES)[number];
