import { createHash, createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { z } from 'zod';
import { canonicalJson } from './canonical';
import type { Mac } from './chain';

/** What precedes an Ed25519 seed in PKCS #8 (RFC 8410). */
const PKCS8_PREFIX = '302e020100300506032b657004220420';

const checkpointSchema = z.strictObject({
  org_id: z.string(),
  first_seq: z.int(),
  last_seq: z.int(),
  /** The `RunDigest` of the records from `first_seq` to `last_seq`. */
  digest: z.string(),
  /** The first and last `seq` of the whole log when the checkpoint was signed. */
  log_first_seq: z.int(),
  log_last_seq: z.int(),
  signed_at: z.string(),
  /** The Ed25519 key and signature are in hexadecimal. The signature covers the canonical JSON of the other fields. */
  public_key: z.string().regex(/^[\da-f]{64}$/),
  signature: z.string().regex(/^[\da-f]{128}$/),
});

/** The server's signed statement that a run of records is in its chain. Anyone can verify it, with no secret. */
export type Checkpoint = z.output<typeof checkpointSchema>;

/** The SHA-256 of the `integrity_hash` values of consecutive records, each followed by a line feed. */
export class RunDigest {
  private readonly hash = createHash('sha256');

  add(recordHash: string): void {
    this.hash.update(`${recordHash}\n`);
  }

  end(): string {
    return `sha256:${this.hash.digest('hex')}`;
  }
}

/**
 * Signs checkpoints. The signing key is derived from the chain's key, so it is the same on every replica and survives a
 * change of master key.
 */
export class CheckpointSigner {
  readonly publicKey: string;
  readonly #privateKey: KeyObject;

  constructor(mac: Mac) {
    const key = Buffer.from(PKCS8_PREFIX + mac('checkpoint signing key'), 'hex');
    this.#privateKey = createPrivateKey({ key, format: 'der', type: 'pkcs8' });
    const spki = createPublicKey(this.#privateKey).export({ format: 'der', type: 'spki' });
    this.publicKey = spki.subarray(-32).toString('hex');
  }

  sign(claim: Omit<Checkpoint, 'signed_at' | 'public_key' | 'signature'>): Checkpoint {
    const signed = { ...claim, signed_at: new Date().toISOString(), public_key: this.publicKey };
    return { ...signed, signature: sign(null, Buffer.from(canonicalJson(signed)), this.#privateKey).toString('hex') };
  }
}

/**
 * Returns the checkpoint if the value is one and its signature matches the public key in it, or else undefined. The
 * caller must still decide whether to trust that key.
 */
export function readCheckpoint(value: unknown): Checkpoint | undefined {
  const checkpoint = checkpointSchema.safeParse(value).data;
  if (!checkpoint) return undefined;
  const { signature, ...signed } = checkpoint;
  const x = Buffer.from(checkpoint.public_key, 'hex').toString('base64url');
  const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
  return verify(null, Buffer.from(canonicalJson(signed)), key, Buffer.from(signature, 'hex')) ? checkpoint : undefined;
}
