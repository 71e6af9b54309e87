import { subjects } from "./subjects";
import { conform } from "./suite";

await conform(subjects.filter(({ server }) => server));
