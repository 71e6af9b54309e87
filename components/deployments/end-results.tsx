import { useState } from "react";
import type { Results } from "@/lib/server/deployments/schemas";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import { Panel } from "../ui/page";
import { Sentence } from "../ui/sentence";
import { DecisionDialog } from "./decision-dialog";
import { useDeployment } from "./deployment-context";
import { FileList } from "./file-list";
import { masked } from "./masked";
import { Outputs } from "./outputs";
import { useStayOnPage } from "./use-stay-on-page";

/**
 * What the last successful run left. Once shown, its secrets exist only in
 * this component's state, so it must stay mounted whatever the deployment does.
 */
export function EndResults() {
  const { deployment, post } = useDeployment();
  const [revealed, setRevealed] = useState<Results & { run?: string }>();
  const [asking, setAsking] = useState(false);
  const { outputs, files, nextSteps, revealable } = revealed ?? deployment;
  const run = deployment.run?.id;
  const hasSecrets = [...outputs, ...files].some(({ secret }) => secret);

  return (
    <>
      {revealed && (
        <Revealed
          outdated={revealed.run !== run}
          onHide={() => setRevealed(undefined)}
        />
      )}
      {revealable && (
        <Notice tone="accent" title="It has secrets, which can be shown once">
          <p className="mb-2">Until then, dots stand in their place below.</p>
          <Button onClick={() => setAsking(true)}>Show the secrets…</Button>
        </Notice>
      )}
      {hasSecrets && !revealable && !revealed && (
        <Notice tone="neutral">
          Dots stand in for secrets. Each is shown only once, to someone who
          deployed it.
        </Notice>
      )}
      <Outputs outputs={outputs} />
      {files.length > 0 && (
        <Panel title="Files">
          <FileList files={files.map((file) => toListed(file, revealable))} />
        </Panel>
      )}
      {nextSteps.length > 0 && (
        <Panel title="Next steps">
          <ol className="list-decimal space-y-2 pl-5 text-sm wrap-anywhere marker:text-muted">
            {nextSteps.map((step, index) => (
              <li key={index}>
                <Sentence>{masked(step)}</Sentence>
              </li>
            ))}
          </ol>
        </Panel>
      )}
      {asking && (
        <DecisionDialog
          title="Show the secrets now?"
          description="They stay on this page until you leave or reload it, and Formwork never shows them again, to you or anyone else. Have somewhere safe ready to keep them."
          verb="Show them once"
          onDecide={async () =>
            setRevealed({ ...(await post<Results>("reveal")), run })
          }
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}

function toListed(
  { name, text }: Results["files"][number],
  revealable: boolean,
) {
  const shown = masked(text);
  if (shown === text) return { name, text, downloadable: true };
  const remark = revealable
    ? "Show the secrets to download it."
    : "Put the secrets in place of the dots before you use it.";
  return { name, text: shown, downloadable: !revealable, remark };
}

function Revealed({ outdated, onHide }: { outdated: boolean; onHide(): void }) {
  useStayOnPage();

  return (
    <Notice
      tone="warning"
      role="alert"
      title="Copy or download the secrets now"
    >
      <p className="mb-2">
        They are gone once you leave or reload this page, so its links open in a
        new tab for now.
        {outdated &&
          " There has been another run since. Hide them to see its results."}
      </p>
      <Button onClick={onHide}>I have saved them, so hide them</Button>
    </Notice>
  );
}
