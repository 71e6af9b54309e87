export const FILE_FORMATS = ["yaml", "toml", "json"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];
