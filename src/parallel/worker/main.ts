// The script of every worker. Its first request makes it the coordinator, or one of the workers that run its loops.

import type { Kernels } from "../../../build/shared";
import { setThresholds } from "../../tuning";
import { instantiate } from "../../wasm/kernels";
import type { WorkerRequest, Report } from "../messages";
import { nodeModule } from "../runtime";
import { Coordinator } from "./coordinator";
import { runChunks, type Loop } from "./parallel-for";
import { Arena, type WorkerSetup } from "./shared-scratch";

const caller = nodeModule("node:worker_threads")?.parentPort ?? (self as unknown as MessagePort);

let coordinator: Coordinator;

listen(caller, (request: WorkerRequest) => {
  if (request.kind === "values") return coordinator.receive(request.list, request.values);
  if (request.kind === "job") return coordinator.work(request);
  setThresholds(request.thresholds);
  if (request.kind === "work") return workFor(request.coordinator);
  const workers = openChannels(request.others ?? 0);
  coordinator = new Coordinator(request.others === undefined ? undefined : workers, report);
});

report({ kind: "loaded" });

function report(message: Report, transfer: Transferable[] = []): void {
  caller.postMessage(message, transfer);
}

/**
 * Returns the coordinator's ends of `count` channels, and has the caller's thread pass on the others.
 *
 * Firefox may lose shared memory that is posted on a port which is still on its way between threads. So the
 * coordinator's own ends never travel, and it takes no job until each worker has answered from the other end.
 */
function openChannels(count: number): MessagePort[] {
  const channels = Array.from({ length: count }, () => new MessageChannel());
  const answers = channels.map(({ port1 }) => new Promise((resolve) => listen(port1, resolve)));
  void Promise.all(answers).then(() => report({ kind: "connected" }));
  const ports = channels.map(({ port2 }) => port2);
  report({ kind: "ports", ports }, ports);
  return channels.map(({ port1 }) => port1);
}

/** Runs chunks of every loop that the coordinator posts on `port`. */
function workFor(port: MessagePort): void {
  listen(port, ({ module, memory, thread }: WorkerSetup) => {
    const arena = new Arena(instantiate(module, memory) as Kernels, memory, thread);
    listen(port, (loop: Loop) => runChunks(loop, arena));
  });
  port.postMessage("ready");
}

/** Replaces any earlier listener. */
function listen<Message>(port: MessagePort, onMessage: (message: Message) => void): void {
  port.onmessage = ({ data }) => onMessage(data);
  // A message that is lost would leave the caller waiting, whereas an uncaught error reaches it.
  port.onmessageerror = () => {
    throw new Error("a message to it could not be read");
  };
}
