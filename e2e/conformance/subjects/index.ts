import type { Subject } from "../subject";
import { fileSubjects } from "./files";
import { ganeshaSubject } from "./ganesha";
import { localSubjects } from "./local";
import { moduleSubject } from "./module";
import { nineSubjects } from "./nine";
import { s3Subjects } from "./s3";
import { upcloudSubjects } from "./upcloud";

export const subjects: Subject[] = [
  ...localSubjects,
  ...fileSubjects,
  ...s3Subjects,
  ganeshaSubject,
  ...upcloudSubjects,
  ...nineSubjects,
  moduleSubject,
];
