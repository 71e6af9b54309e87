import { redirect } from "next/navigation";
import { SignInForm } from "@/components/account/sign-in-form";
import { Doorway } from "@/components/shell/doorway";
import { isSetUp } from "@/lib/server/auth/setup";

export const metadata = { title: "Sign in" };

/** Only a path here: `//host` and `/\host` lead to other sites. */
const LOCAL_PATH = /^\/\w[^\s\\]*$/;

export default async function SignInPage({
  searchParams,
}: PageProps<"/sign-in">) {
  const { next } = await searchParams;
  if (!(await isSetUp())) redirect("/setup");
  return (
    <Doorway title="Sign in">
      <SignInForm
        next={typeof next === "string" && LOCAL_PATH.test(next) ? next : "/"}
      />
    </Doorway>
  );
}
