// A worker's end of the calls that client.ts makes.
import { InputError } from "../../errors.js";

/** A worker's calls by name. Each takes one argument, and a function for its progress. */
export type CallTable<Update> = Record<string, (argument: never, notify: (update: Update) => void) => unknown>;

export interface Request {
  id: number;
  name: string;
  argument: unknown;
}

export type Reply<Update> = { id: number } & (
  | { progress: Update }
  | { value: unknown }
  | { message: string; isInput: boolean; parameter?: string }
);

export function answerCalls<Update>(calls: CallTable<Update>): void {
  self.onmessage = async ({ data: { id, name, argument } }: MessageEvent<Request>): Promise<void> => {
    const reply = (message: Reply<Update>): void => postMessage(message);
    try {
      reply({ id, value: await calls[name](argument as never, (progress) => reply({ id, progress })) });
    } catch (error) {
      const isInput = error instanceof InputError;
      const message = error instanceof Error ? error.message : String(error);
      reply({ id, message, isInput, parameter: isInput ? error.parameter : undefined });
    }
  };
}
