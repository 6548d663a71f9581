import type { FileText } from '@sallyport/contracts/proto';
import type { ExtractionLimits } from '@sallyport/detection/attachment-readers';
import type { WorkerReply } from '@sallyport/platform/runtime';

export interface ReadTask {
  readonly data: Uint8Array;
  readonly limits: ExtractionLimits;
}

export type ReadReply = WorkerReply<FileText> & { readonly memoryBytes: number };

/** A reader that passes its memory cap ends itself with this signal, which leaves no core dump. */
export const OUT_OF_MEMORY = 'SIGUSR2';
