// DuckDB on one thread, with the table loaded before the clock starts. Its API is asynchronous and the harness is not,
// so it runs in a worker, for which each call waits. A result is turned into JavaScript values only to be checked.

import { DuckDBInstance } from "@duckdb/node-api";
import { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } from "node:worker_threads";

const TIMEOUT_MILLISECONDS = 600_000;

const query = (sql) => (input) => {
  const done = new Int32Array(new SharedArrayBuffer(4));
  const { port1, port2: port } = new MessageChannel();
  new Worker(new URL(import.meta.url), {
    workerData: { input, sql, done, port },
    transferList: [port],
    execArgv: [],
  }).unref();
  const ask = (request) => {
    Atomics.store(done, 0, 0);
    port1.postMessage(request);
    if (Atomics.wait(done, 0, 0, TIMEOUT_MILLISECONDS) === "timed-out") throw new Error("DuckDB did not answer.");
    return receiveMessageOnPort(port1).message;
  };
  ask("load");
  return () => {
    ask("run");
    return { read: () => ask("read") };
  };
};

export const threeMeans = query("SELECT a, avg(u) AS x, avg(v) AS y, avg(w) AS z FROM t GROUP BY a");
export const threeSums = query("SELECT id, sum(u) AS x, sum(v) AS y, sum(w) AS z FROM t GROUP BY id");
export const medianAndStd = query("SELECT a, b, median(w) AS x, stddev_samp(w) AS y FROM t GROUP BY a, b");
export const distinctCount = query("SELECT a, count(DISTINCT id) AS x FROM t GROUP BY a");

if (!isMainThread) {
  const { input, sql, done, port } = workerData;
  const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
  let result;
  const requests = {
    async load() {
      const names = Object.keys(input.integers);
      await connection.run(`CREATE TABLE t (${names.map((name) => `${name} INTEGER`)}, w DOUBLE)`);
      const appender = await connection.createAppender("t");
      input.data.forEach((value, row) => {
        for (const name of names) appender.appendInteger(input.integers[name][row]);
        appender.appendDouble(value);
        appender.endRow();
      });
      appender.closeSync();
    },
    run: async () => void (result = await connection.run(sql)),
    read: () => result.getColumnsObjectJS(),
  };
  port.on("message", async (request) => {
    port.postMessage(await requests[request]());
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
}
