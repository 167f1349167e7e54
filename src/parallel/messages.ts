// The messages between the caller's thread and a pool's workers. Requests go to a worker, and reports come back.

import type { ErrorCode } from "../errors";
import type { Plan } from "../groups/aggregate-plan";
import type { TypedArray } from "../input/arrays";
import type { Thresholds } from "../tuning";
import type { Serialized } from "./serialize";
import type { JobName } from "./worker/jobs";

/** A call's arguments other than its input and `out`. */
export type Settings = Readonly<Record<string, unknown>>;

export interface JobRequest {
  readonly kind: "job";
  readonly job: JobName;
  readonly input: Serialized;
  /** Settings that are as large as an input, and travel as one does. */
  readonly operands: Readonly<Record<string, Serialized>>;
  /** The rows of the longest input, by which progress is measured. */
  readonly rows: number;
  readonly settings: Settings;
  readonly plan?: Plan;
  /** Shared memory that is to receive the large result. */
  readonly out?: TypedArray;
}

export type WorkerRequest =
  /** Makes the first worker the coordinator. `others` counts the rest, and is absent if memory cannot be shared. */
  | { readonly kind: "coordinate"; readonly thresholds: Thresholds; readonly others?: number }
  | { readonly kind: "work"; readonly thresholds: Thresholds; readonly coordinator: MessagePort }
  /** More values of a plain array that the next job refers to. */
  | { readonly kind: "values"; readonly list: number; readonly values: readonly unknown[] }
  | JobRequest;

export type Report =
  | { readonly kind: "loaded" }
  /** A port to the coordinator for each other worker, which the caller's thread passes on. */
  | { readonly kind: "ports"; readonly ports: readonly MessagePort[] }
  /** Every worker has answered on its port. */
  | { readonly kind: "connected" }
  | { readonly kind: "progress"; readonly fraction: number }
  | { readonly kind: "result"; readonly result: unknown }
  /** A coded error, field by field, since cloning it would lose the code. */
  | { readonly kind: "refusal"; readonly name: string; readonly code: ErrorCode; readonly message: string };
