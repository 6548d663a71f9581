import { type Checkpoint, readCheckpoint, type TrustAnchors } from '@sallyport/platform/audit-records';
import { causeOf, StartupError } from '@sallyport/platform/runtime';
import { readText } from '../check/read-input';

const MAX_CHECKPOINT_FILE_BYTES = 4 * 1024 * 1024;

/** Reads the public key and the checkpoint that the auditor supplies, to check the log against. */
export async function readTrustAnchors(options: { publicKey?: string; checkpoint?: string }): Promise<TrustAnchors> {
  const publicKey = options.publicKey?.trim().toLowerCase();
  if (publicKey !== undefined && !/^[\da-f]{64}$/.test(publicKey))
    throw new StartupError('--public-key must be the 64 hexadecimal digits of GET /api/admin/audit-logs/public-key');
  return {
    publicKey,
    witness: options.checkpoint === undefined ? undefined : await readCheckpointFile(options.checkpoint),
  };
}

/**
 * Reads a checkpoint from a file, which may hold it alone or inside a webhook's body, a Splunk event or an export's
 * first line.
 */
async function readCheckpointFile(file: string): Promise<Checkpoint> {
  const text = await readText(file, MAX_CHECKPOINT_FILE_BYTES).catch((error: unknown) => {
    throw new StartupError(`cannot read ${file}: ${causeOf(error)}`);
  });
  let value: { checkpoints?: unknown; checkpoint?: unknown; event?: unknown } | null;
  try {
    value = JSON.parse(text) as typeof value;
  } catch {
    throw new StartupError(`${file} must hold one checkpoint, as JSON`);
  }
  const listed: unknown = Array.isArray(value?.checkpoints) ? value.checkpoints.at(-1) : undefined;
  const witness = readCheckpoint(listed ?? value?.checkpoint ?? value?.event ?? value);
  if (!witness) throw new StartupError(`${file} holds no checkpoint with a good signature`);
  return witness;
}
