import { Doorway } from "@/components/shell/doorway";
import { ButtonLink } from "@/components/ui/button";

export default function NotFound() {
  return (
    <Doorway
      title="There is nothing here"
      description="The address is wrong, or it belongs to a workspace that you are not a member of."
    >
      <ButtonLink href="/">Go to your workspace</ButtonLink>
    </Doorway>
  );
}
