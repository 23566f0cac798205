// The worker's side: it runs a task step by step, and gives up when the page has moved on.
import { faultOf, type Order, type Reply } from "./messages.js";

/** A task this short is finished even if overtaken, so that every panel keeps moving while a slider is dragged. */
const GRACE_MS = 100;

function readMessages(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}

export function serve<Request, Update>(task: (request: Request) => Iterable<Update> | AsyncIterable<Update>): void {
  const reply = (message: Reply<Update>): void => postMessage(message);
  let overtaken = false;
  onmessage = async ({ data }: MessageEvent<Order<Request>>) => {
    overtaken = data === "overtaken";
    if (data === "overtaken") return;
    const started = performance.now();
    try {
      for await (const update of task(data.request)) {
        reply({ update });
        if (performance.now() - started > GRACE_MS) await readMessages();
        if (overtaken) break;
      }
    } catch (error) {
      reply({ fault: faultOf(error) });
    }
    reply("done");
  };
}
