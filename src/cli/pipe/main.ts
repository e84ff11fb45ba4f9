// The Python client's child process: answers one request after another, on the descriptor that its argument names.
import type { Progress } from "../../types.js";
import { Channel } from "./channel.js";
import { describeFailure, perform, type Request } from "./operations.js";

/** Nothing is read during a call, so only a failed write can tell that the client has gone. */
const HEARTBEAT_MILLISECONDS = 200;

const channel = new Channel(Number(process.argv[2]));

// A request stays out of this scope, so that its arrays can be collected while the next is awaited.
for (;;) await channel.receive().then((request) => answer(request as Request));

async function answer(request: Request): Promise<void> {
  const heartbeat = setInterval(() => channel.send({}), HEARTBEAT_MILLISECONDS);
  const onProgress = request.reportProgress ? (progress: Progress) => channel.send({ progress }) : undefined;
  const onWarning = (warning: string): void => channel.send({ warning });
  const reply = await perform(request, { onProgress, onWarning }).then(
    (value) => ({ value }),
    (error) => ({ failure: describeFailure(error) }),
  );
  clearInterval(heartbeat);
  channel.send(reply);
}
