import { deploymentName } from "@/forms/account/names";
import { connectionFormFor } from "@/forms/connections";
import { group } from "@/lib/schema/containers";
import { singleSection } from "@/lib/schema/form";
import { picker, select, text } from "@/lib/schema/inputs";

/** What a deployment needs before its blueprint's own questions. */
export function newDeploymentForm(
  connections: { name: string; provider: string }[],
) {
  const fields = {
    name: text({
      label: "Name",
      help: "Say what it is for, as in `billing-nightly`. Most blueprints name what they make after it, so lower case is safest.",
      mono: true,
      schema: deploymentName,
    }),
    connection: picker({
      label: "Connection",
      help: "Where it is set up. Only those that this blueprint fits are listed.",
      options: connections.map(({ name, provider }) => {
        const { title, live } = connectionFormFor(provider);
        const hint = live ? title : "Written as files, not to a cloud";
        return { value: name, label: name, hint };
      }),
    }),
    environment: select({
      label: "Environment",
      help: "It decides the defaults that the questions take. You can change it as you go.",
      options: [
        { value: "none", label: "None" },
        { value: "dev" },
        { value: "test" },
        { value: "prod" },
      ],
    }),
  };
  return singleSection(group(fields, { label: "Deployment" }));
}
