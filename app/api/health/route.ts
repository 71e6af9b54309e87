import { isSetUp } from "@/lib/server/auth/setup";

export const dynamic = "force-dynamic";

export async function GET() {
  try {
    await isSetUp();
    return Response.json({ status: "ok" });
  } catch {
    return Response.json({ status: "no database" }, { status: 503 });
  }
}
