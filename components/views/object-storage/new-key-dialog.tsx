import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, problemOf } from "@/components/api";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog } from "@/components/ui/dialog";
import { Disclosure } from "@/components/ui/disclosure";
import { Notice, ProblemNotice } from "@/components/ui/notice";
import type { KeyPair } from "@/lib/providers/access-keys";
import type { KeyUser } from "@/lib/server/object-storage/list-keys";
import { ClientSetup } from "./client-setup";
import { ConnectSteps } from "./connect-steps";
import { useRefreshKeys, useServicePath } from "./service";
import { SwitchConnection } from "./switch-connection";

interface Props {
  user: KeyUser;
  mayConnect: boolean;
  onClose(): void;
}

export function NewKeyDialog(props: Props) {
  const { username } = props.user;
  const path = useServicePath()("users", username, "access-keys");
  const refresh = useRefreshKeys();
  const creation = useMutation({
    mutationFn: () => api<KeyPair>("POST", path),
    // The secret does not wait for the list, and does not outlive the dialog.
    onSettled: () => void refresh(),
    gcTime: 0,
  });
  const problem = creation.error && problemOf(creation.error);
  const close = () => creation.isPending || props.onClose();

  return (
    <Dialog
      title={`New key for ${username}`}
      description="Its secret is shown only once. Formwork does not keep it."
      onClose={close}
    >
      {creation.data ? (
        <NewKey {...props} pair={creation.data} />
      ) : (
        <div className="space-y-4">
          {problem?.code === "unreachable" ? (
            <Notice tone="error">
              No answer came, but a key may have been created. Check this
              user&apos;s keys, and delete a new one that nobody holds.
            </Notice>
          ) : (
            problem && <ProblemNotice problem={problem} />
          )}
          <div className="flex justify-end gap-2">
            <Button onClick={close}>
              {problem ? "Back to the keys" : "Cancel"}
            </Button>
            {!problem && (
              <Button
                look="primary"
                busy={creation.isPending}
                onClick={() => creation.mutate()}
              >
                Create key
              </Button>
            )}
          </div>
        </div>
      )}
    </Dialog>
  );
}

function NewKey({ user, pair, ...props }: Props & { pair: KeyPair }) {
  // As they were, so that one that has been switched stays to say so.
  const [connections] = useState(user.keys.flatMap((key) => key.connections));
  const values = {
    "Access key ID": pair.accessKeyId,
    "Secret access key": pair.secretAccessKey,
  };

  return (
    <div className="space-y-4">
      {Object.entries(values).map(([label, value]) => (
        <div key={label} className="space-y-1">
          <p className="text-sm font-medium">{label}</p>
          <CodeBlock label={label}>{value}</CodeBlock>
        </div>
      ))}
      {connections.map((name) => (
        <SwitchConnection
          key={name}
          {...{ name, ...pair }}
          allowed={props.mayConnect}
        />
      ))}
      <Disclosure title="Client configuration">
        <ClientSetup {...pair} />
      </Disclosure>
      {props.mayConnect && (
        <Disclosure title="Connect as S3 with this key">
          <ConnectSteps users={[{ value: user.username }]} pair={pair} />
        </Disclosure>
      )}
      <div className="text-right">
        {/* The button that had the focus has just gone. */}
        <Button autoFocus onClick={props.onClose}>
          Done
        </Button>
      </div>
    </div>
  );
}
