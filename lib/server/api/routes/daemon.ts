import * as z from "zod";
import { requireAdministrator } from "@/lib/server/auth/scope";
import { isSetUp } from "@/lib/server/auth/setup";
import { Problem } from "@/lib/server/problem";
import {
  daemonInfo,
  infoSchema,
  renderAnswerSchema,
  renderForClient,
  renderRequestSchema,
} from "@/lib/server/render/daemon";
import {
  renderStats,
  resetStats,
  statsSchema,
} from "@/lib/server/render/stats";
import { publicRoute, userRoute, type Route } from "../route";

/** The daemon's clients know one status for a malformed request, and read `error`. */
function asBadRequest(error: unknown): never {
  const codes = ["bad-request", "invalid", "unsupported-media-type"];
  if (!(error instanceof Problem) || !codes.includes(error.code)) throw error;
  const { message, extensions } = error;
  throw new Problem("bad-request", message, { ...extensions, error: message });
}

const render = userRoute({
  method: "POST",
  path: "/config/render",
  summary: "Render a Tera template; administrators may also run Nickel and KCL",
  needs: "read",
  body: renderRequestSchema,
  responses: { 200: renderAnswerSchema },
  handle: ({ user, body }) => renderForClient(user, body),
});

/** At the server's root, where the render daemon's clients look for them. */
export const daemonRoutes: Route[] = [
  { ...render, serve: (...call) => render.serve(...call).catch(asBadRequest) },
  userRoute({
    method: "GET",
    path: "/config/stats",
    summary: "Count this process's renders and cache hits",
    responses: { 200: statsSchema },
    handle: renderStats,
  }),
  userRoute({
    method: "POST",
    path: "/config/stats/reset",
    summary: "Set the counts to zero",
    responses: {
      200: z.object({ status: z.literal("success"), message: z.string() }),
    },
    handle({ user }) {
      requireAdministrator(user);
      resetStats();
      return { status: "success", message: "The statistics have been reset." };
    },
  }),
  publicRoute({
    method: "GET",
    path: "/health",
    summary: "Whether the server is ready",
    responses: { 200: z.object({ status: z.literal("ok") }) },
    async handle() {
      await isSetUp();
      return { status: "ok" };
    },
  }),
  userRoute({
    method: "GET",
    path: "/info",
    summary: "The version, and the languages that can be rendered",
    responses: { 200: infoSchema },
    handle: daemonInfo,
  }),
];
