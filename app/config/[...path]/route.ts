import { handleDaemon } from "@/lib/server/api/handle";

export { handleDaemon as GET, handleDaemon as POST };
