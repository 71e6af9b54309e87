export { handleDaemon as GET } from "@/lib/server/api/handle";
