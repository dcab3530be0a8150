import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type Client, figure, graphql, type ResultOf, request } from "@edtwin/web";
import { catchInterrupt, Interrupted } from "./session.ts";
import { ProgressBar, say } from "./terminal.ts";

/** The pause between two polls grows, so that a short run ends promptly and a long one is not slowed by being watched. */
const PAUSE = { first: 50, growth: 1.25, most: 1000 };
const longer = (milliseconds: number): number => Math.min(PAUSE.most, PAUSE.growth * milliseconds);
const MAX_POLL_ATTEMPTS = 60;

const WATCHED = graphql(`query ($id: ID!) {
  run(id: $id) { status error { message isInput } settings { budget } progress { stage trials bestFitness } }
}`);
const CANCEL = graphql("mutation ($id: ID!) { cancelRun(id: $id) { id } }");

/** A server may be restarting, or asking for a pause, while the run goes on. */
async function patiently<Found>(find: () => Promise<Found | null>): Promise<Found> {
  for (let attempt = 1; ; attempt++) {
    try {
      const run = await find();
      if (!run) throw new ApiError("The run has been deleted.", "NOT_FOUND");
      return run;
    } catch (error) {
      if (attempt === MAX_POLL_ATTEMPTS || !(error instanceof ApiError && error.isPassing)) throw error;
      await sleep(1000);
    }
  }
}

/** Shows a run's progress until it has finished. Ctrl-C cancels it, which keeps all that it has done. `ended` cuts one pause short. */
export async function watchRun(client: Client, id: string, ended?: Promise<void>): Promise<void> {
  const interrupt = catchInterrupt();
  let wake = (): void => {};
  void ended?.then(() => wake());
  const bar = new ProgressBar();
  const howToResume = `Go on with: edtwin resume ${id}`;
  say(`Run ${id}`);
  try {
    for (let pause = PAUSE.first; !interrupt.signal.aborted; pause = longer(pause)) {
      const { status, error, settings, progress } = await patiently(
        async () => (await request(client, WATCHED, { id })).run,
      );
      const { stage, trials, bestFitness } = progress;
      const next = stage === "VALIDATING" ? "; validating, and finding the ranges" : "";
      const text = `${trials} of at most ${settings.budget} evaluations, best fitness ${figure(bestFitness)}${next}`;
      bar.update(stage === "SEARCHING" ? trials / (settings.budget + 1) : 1, text);
      if (status === "FINISHED") return;
      if (status === "CANCELLED") throw new Interrupted(`Someone cancelled the run. ${howToResume}`, 1);
      if (error) throw new ApiError(error.message, error.isInput ? "BAD_USER_INPUT" : "RUN_FAILED");
      await new Promise<void>((resolve) => {
        wake = resolve;
        sleep(pause, undefined, { signal: interrupt.signal }).then(wake, wake);
      });
    }
    await request(client, CANCEL, { id });
    throw new Interrupted(`Stopped. ${howToResume}`, interrupt.signal.reason === "SIGINT" ? 130 : 143);
  } finally {
    bar.end();
    interrupt.stop();
  }
}

/** Polls a study, a forecast or a backtest until it has finished. Ctrl-C cancels it. */
export async function awaitFinish<Run extends Pick<NonNullable<ResultOf<typeof WATCHED>["run"]>, "status" | "error">>(
  what: string,
  find: () => Promise<Run | null>,
  cancel: () => Promise<unknown>,
  progressOf?: (run: Run) => [share: number, text: string],
): Promise<Run> {
  const [interrupt, bar] = [catchInterrupt(), new ProgressBar()];
  try {
    for (let pause = PAUSE.first; !interrupt.signal.aborted; pause = longer(pause)) {
      const run = await patiently(find);
      if (progressOf) bar.update(...progressOf(run));
      if (run.status === "FINISHED") return run;
      if (run.status === "CANCELLED") throw new Interrupted(`Someone cancelled the ${what}.`, 1);
      if (run.error) throw new ApiError(run.error.message, run.error.isInput ? "BAD_USER_INPUT" : "RUN_FAILED");
      await sleep(pause);
    }
    await cancel();
    throw new Interrupted(
      "Stopped. The same command picks the work up.",
      interrupt.signal.reason === "SIGINT" ? 130 : 143,
    );
  } finally {
    bar.end();
    interrupt.stop();
  }
}
