// Threads and timers in a page or a Web Worker.
import type { Platform } from "./platform.js";

export const platform: Platform = {
  cores: () => globalThis.navigator?.hardwareConcurrency ?? 1,
  sharesMemory: globalThis.crossOriginIsolated === true,
  memoryAtHand: () => undefined,
  addressLimit: () => Infinity,
  addressesLeft: () => Infinity,
  threadAddresses: 0,

  startThread(script, data) {
    const source = `${script}\nonmessage = (event) => thread.serve(event.data);`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url);
    // A thread that dies with work in hand is noticed through that work; any other death costs only speed.
    worker.onerror = (event) => event.preventDefault();
    worker.postMessage(data);
    return () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
  },

  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};
