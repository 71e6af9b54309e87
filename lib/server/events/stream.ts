import { identify } from "../auth/authenticate";
import type { User } from "../auth/users";
import { workspacesOf } from "../workspaces/access";
import { subscribe } from "./hub";
import type { StreamMessage } from "./schemas";

const HEARTBEAT = 20_000;
/** A reader this far behind is cut off. It catches up when it reconnects. */
const MAX_BACKLOG = 2_000;

const encoder = new TextEncoder();

/** One stream covers all of a user's workspaces, so a browser needs only one. */
export async function eventStream(
  user: User,
  { headers, signal }: Request,
): Promise<Response> {
  // Membership and position come from one read, so no removal slips between.
  const workspaces = await workspacesOf(user).execute();
  const stops: (() => void)[] = [];
  let open = true;

  function stop() {
    open = false;
    for (const undo of stops.splice(0)) undo();
  }

  const body = new ReadableStream<Uint8Array>({
    cancel: stop,
    start(controller) {
      function end() {
        if (open) controller.close();
        stop();
      }
      function write(text: string) {
        if ((controller.desiredSize ?? 0) < -MAX_BACKLOG) end();
        if (open) controller.enqueue(encoder.encode(`${text}\n\n`));
      }
      const send = (message: StreamMessage) =>
        write(`data: ${JSON.stringify(message)}`);

      send({ type: "ready", workspaces: workspaces.map(({ name }) => name) });
      for (const { id, name, sequence } of workspaces) {
        const unsubscribe = subscribe(id, {
          sequence,
          lose: end,
          receive(event) {
            if (event.type !== "access") send({ ...event, workspace: name });
            else if (event.userId === user.id) end();
          },
        });
        stops.push(unsubscribe);
      }

      // Sessions and tokens also end by expiring, which publishes nothing.
      const check = () =>
        identify(headers).then(
          (still) => (still ? write("event: ping\ndata:") : end()),
          end,
        );
      const heartbeat = setInterval(check, HEARTBEAT).unref();
      stops.push(() => clearInterval(heartbeat));
      signal.addEventListener("abort", end);
      // It may have been revoked since this request was authenticated.
      void check();
    },
  });

  return new Response(body, {
    headers: {
      "Content-Type": "text/event-stream",
      // These keep compression and proxies from holding events back.
      "Cache-Control": "no-store, no-transform",
      "X-Accel-Buffering": "no",
    },
  });
}
