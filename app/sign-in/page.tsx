import { redirect } from "next/navigation";
import { SingleSignOn } from "@/app/single-sign-on";
import { SignInForm } from "@/components/account/sign-in-form";
import { Doorway } from "@/components/shell/doorway";
import { localPath } from "@/lib/server/auth/local-path";
import { isSetUp } from "@/lib/server/auth/setup";

export const metadata = { title: "Sign in" };

export default async function SignInPage({
  searchParams,
}: PageProps<"/sign-in">) {
  const query = await searchParams;
  const next = localPath(query.next);
  if (!(await isSetUp())) redirect("/setup");
  return (
    <Doorway title="Sign in">
      <SingleSignOn body={{ next }} refused={query.refused} />
      <SignInForm next={next} />
    </Doorway>
  );
}
