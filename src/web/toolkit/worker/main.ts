// The toolkit's worker. Only it loads the modules, and it keeps the last result, for files.

import { UNSAVED } from "../../../toolkit/parameter.js";
import type { Progress } from "../../../types.js";
import { answerCalls } from "../../worker/answer.js";
import type { Choice, ToolJob } from "../job.js";
import { describe, findTool } from "./catalogue.js";
import { suppliedTo } from "./input.js";
import { type Download, downloadOf, type Report, type Run, reportOf, runJob } from "./run.js";

type Notify = (progress: Progress) => void;

let kept: Run | undefined;

const calls = {
  describe: (choice: Partial<Choice>) => describe(choice),
  /** The names of the parameters that the tool's file or its example data give. */
  async supplied(job: ToolJob, onProgress: Notify): Promise<string[]> {
    const supplied = await suppliedTo(await findTool(job), job, { onProgress });
    return Object.keys(supplied).filter((name) => supplied[name] !== UNSAVED);
  },
  async run(job: ToolJob, onProgress: Notify): Promise<{ miss?: string | undefined; report?: Report }> {
    kept = undefined;
    const run = await runJob(job, onProgress);
    if (!("result" in run)) return run;
    kept = run;
    return { miss: run.miss, report: await reportOf(run) };
  },
  file(download: Download): Promise<File> {
    if (!kept) throw new Error("The result is gone. Run again.");
    return downloadOf(kept, download);
  },
};

export type Calls = typeof calls;

answerCalls(calls);
