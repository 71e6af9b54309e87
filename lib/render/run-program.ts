import { spawn } from "node:child_process";
import { RenderError } from "./render-error";

const MAX_OUTPUT = 5_000_000;
const MAX_COMPLAINT = 10_000;

/** Gives what it prints. It has no shell, no environment and no input. */
export function runProgram(
  file: string,
  args: string[],
  { cwd, timeLimit }: { cwd: string; timeLimit: number },
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(file, args, {
      cwd,
      // Next declares `NODE_ENV` as a part of every environment.
      env: {} as NodeJS.ProcessEnv,
      stdio: ["ignore", "pipe", "pipe"],
      // Its own process group, so that whatever it starts ends with it.
      detached: true,
    });

    function killGroup(): void {
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        // The group has ended, or the system has none.
        child.kill("SIGKILL");
      }
    }

    let stopped: string | undefined;
    function stop(reason: string): void {
      stopped ??= reason;
      killGroup();
      child.stdout.destroy();
      child.stderr.destroy();
    }
    const timer = setTimeout(
      () => stop(`The program was stopped after ${timeLimit / 1000} s.`),
      timeLimit,
    );

    let size = 0;
    const [output, complaint] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size <= MAX_OUTPUT) chunks.push(chunk);
        else stop("The program was stopped, because it printed over 5 MB.");
      });
      return chunks;
    });
    const textOf = (chunks: Buffer[] = []) => Buffer.concat(chunks).toString();

    child.on("error", reject);
    child.on("exit", killGroup);
    child.on("close", (code, signal) => {
      clearTimeout(timer);
      if (code === 0 && !stopped) return resolve(textOf(output));
      const said = (textOf(complaint) || textOf(output)).trim();
      const ending = `The program ended with ${signal ?? `status ${code}`}.`;
      reject(
        new RenderError(stopped ?? (said.slice(0, MAX_COMPLAINT) || ending)),
      );
    });
  });
}
