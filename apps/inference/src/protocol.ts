import type { Detector, Mark } from '@sallyport/contracts/proto';
import type { Precision } from '@sallyport/ml/onnx-convert';

/** One window for a worker to read. */
export interface Task {
  readonly detector: Detector;
  readonly text: string;
  readonly labels: readonly string[];
}

export interface Failure {
  readonly failure: string;
}

/** A worker's first message, which it sends once its models have passed their self-check, or have failed to. */
export type StartReply = { readonly precision: Precision } | Failure;

/** The answer to a task. */
export type RunReply = { readonly marks: Mark[] } | Failure;
