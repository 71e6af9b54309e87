import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import { useEffect, useState } from "react";
import { answersIn, ENVIRONMENT_KEY } from "@/forms/wizard/form";
import { keysOf, member } from "@/lib/patch/json";
import { describeValue, literal } from "@/lib/schema/describe";
import { api, problemOf } from "../api";
import { useScope } from "../form/scope";
import { Button } from "../ui/button";
import { Notice, ProblemNotice } from "../ui/notice";
import { Sentence } from "../ui/sentence";
import { useStep } from "./use-step";
import { useWizard } from "./wizard-context";

export function WizardNotices() {
  const { outdated, progress } = useWizard();
  const { step, index, steps } = useStep();
  return (
    <>
      <RunNotice />
      {outdated && <BlueprintNotice />}
      {progress.fault && (
        <Notice tone="error" title="The blueprint cannot be followed">
          <Sentence>{progress.fault}</Sentence>
        </Notice>
      )}
      {(index === 0 || step === steps.at(-1)) && <Leftovers />}
    </>
  );
}

function RunNotice() {
  const { run, href } = useWizard();
  const [first] = useState(run?.id);
  const sentence =
    run?.state === "running"
      ? "A run is under way. You can deploy again once it has ended."
      : run?.state === "awaiting-approval"
        ? "The last answers await approval. Submitting others replaces that request."
        : run?.id !== first && "A run was submitted since you opened this.";
  if (!sentence) return null;
  return (
    <Notice tone="accent" role="status">
      {sentence}{" "}
      <Link href={href()} className="link">
        See the deployment
      </Link>
    </Notice>
  );
}

/** Colleagues may see different versions, so a tab follows each only once. */
const followed = new Set<string>();

function BlueprintNotice() {
  const { blueprint, current, path, session, canEdit } = useWizard();
  const { mutate, isPending, error } = useMutation({
    async mutationFn() {
      await session.sync();
      await api("POST", `${path}/draft/blueprint`);
      await session.sync();
    },
  });

  // Without edits, nobody is in the middle of the old version.
  useEffect(() => {
    const { sequence, pending } = session.replica;
    const key = `${path} ${current.digest}`;
    if (!canEdit || sequence + pending.length > 0 || followed.has(key)) return;
    followed.add(key);
    mutate();
  }, [session, path, current.digest, canEdit, mutate]);

  return (
    <>
      <Notice tone="warning" title="The blueprint has changed">
        <p>
          This draft began on version {blueprint.version}
          {current.version === blueprint.version
            ? ", which has been edited since"
            : `, and the current one is ${current.version}`}
          . It has to move to the current one before it is deployed, and keeps
          all its answers.
        </p>
        {canEdit && (
          <Button className="mt-2" busy={isPending} onClick={() => mutate()}>
            Move to the current version
          </Button>
        )}
      </Notice>
      {error && <ProblemNotice problem={problemOf(error)} />}
    </>
  );
}

function Leftovers() {
  const { blueprint } = useWizard();
  const { spec } = useScope().store;
  const known = answersIn(blueprint, spec);
  const keys = keysOf(spec).filter(
    (key) => key !== ENVIRONMENT_KEY && member(known, key) === undefined,
  );
  if (keys.length === 0) return null;
  return (
    <Notice
      tone="accent"
      title="The blueprint no longer asks for these answers"
    >
      <ul>
        {keys.map((key) => (
          <li key={key}>
            <Sentence>
              {`${literal(key)}: ${describeValue(undefined, member(spec, key))}`}
            </Sentence>
          </li>
        ))}
      </ul>
      They are left out when you deploy.
    </Notice>
  );
}
