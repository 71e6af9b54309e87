import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { createContext, use, useState, type ReactNode } from "react";
import { commentForm } from "@/forms/account/approvals";
import type { DescribedDifference } from "@/lib/schema/describe";
import type { Comment } from "@/lib/server/approvals/comments";
import type { Plan } from "@/lib/server/changes/schemas";
import { allItems, api, problemOf } from "../api";
import { SchemaForm } from "../form/schema-form";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { ProblemNotice } from "../ui/notice";
import { Loading, Panel } from "../ui/page";
import { Time } from "../ui/time";

const Comments = createContext<{
  path: string;
  query?: UseQueryResult<Comment[]>;
}>({ path: "" });

export function CommentsProvider({
  path,
  children,
}: {
  path: string;
  children: ReactNode;
}) {
  const query = useQuery({
    queryKey: [path],
    queryFn: () => allItems<Comment>(path),
    meta: { live: true },
  });
  return <Comments value={{ path, query: { ...query } }}>{children}</Comments>;
}

/** Comments on the change as a whole, and on differences that it no longer has. */
export function Discussion({ plan }: { plan: Plan }) {
  const { query } = use(Comments);
  const [posted, setPosted] = useState(0);
  const comments = query?.data?.filter(
    ({ pointer }) =>
      !plan.differences.some((difference) => difference.pointer === pointer),
  );
  return (
    <Panel title="Discussion">
      {query?.isPending && <Loading />}
      {query?.error && <ProblemNotice problem={problemOf(query.error)} />}
      <Thread comments={comments ?? []} />
      <NewComment key={posted} onDone={() => setPosted(posted + 1)} />
    </Panel>
  );
}

export function FieldComments({ pointer, trail }: DescribedDifference) {
  const { query } = use(Comments);
  const [writing, setWriting] = useState(false);
  const comments =
    query?.data?.filter((comment) => comment.pointer === pointer) ?? [];
  return (
    <div
      className={
        comments.length > 0 || writing
          ? "mt-2 space-y-2 border-l-2 pl-3"
          : undefined
      }
    >
      <Thread comments={comments} />
      {writing ? (
        <NewComment pointer={pointer} onDone={() => setWriting(false)} />
      ) : (
        <button
          className="link min-h-6 text-xs"
          aria-label={`Comment on ${trail.join(" › ")}`}
          onClick={() => setWriting(true)}
        >
          Comment
        </button>
      )}
    </div>
  );
}

function Thread({ comments }: { comments: Comment[] }) {
  return (
    <ul className="space-y-3 text-sm empty:hidden">
      {comments.map(({ id, author, text, createdAt }) => (
        <li key={id} className="flex items-start gap-2">
          <Avatar email={author} />
          <div className="min-w-0 wrap-anywhere">
            <p className="text-muted">
              <span className="font-medium text-ink">{author}</span>{" "}
              <Time value={createdAt} />
            </p>
            <p className="whitespace-pre-wrap">{text}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

function NewComment({ pointer, onDone }: { pointer?: string; onDone(): void }) {
  const { path, query } = use(Comments);
  return (
    <SchemaForm
      form={commentForm}
      autoFocus={pointer !== undefined}
      remember={path + (pointer ?? "")}
      submitLabel="Post comment"
      actions={() =>
        pointer !== undefined && (
          <Button look="quiet" onClick={onDone}>
            Cancel
          </Button>
        )
      }
      onSubmit={async ({ text }) => {
        await api("POST", path, { text, pointer });
        await query?.refetch();
        onDone();
      }}
    />
  );
}
