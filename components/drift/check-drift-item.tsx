import { RefreshCw } from "lucide-react";
import { toast } from "sonner";
import { problemOf } from "../api";
import { MenuItem } from "../ui/menu";
import { useDrift } from "./drift-notice";

const VERDICTS = {
  none: "Live state matches the last revision",
  drifted: "Live state was changed outside Formwork",
  missing: "It no longer exists at its provider",
  unreadable: "Live state could not be read",
};

export function CheckDriftItem() {
  const { refetch } = useDrift();

  async function check() {
    const id = toast("Reading live state…");
    const { data, error } = await refetch();
    toast(data && !error ? VERDICTS[data.state] : problemOf(error).detail, {
      id,
    });
  }

  return (
    <MenuItem onSelect={check}>
      <RefreshCw /> Check for drift
    </MenuItem>
  );
}
