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
  /** Of the records from `first_seq` to `last_seq`. */
  digest: z.string(),
  /** The ends of the whole log when this was signed. */
  log_first_seq: z.int(),
  log_last_seq: z.int(),
  signed_at: z.string(),
  /** Ed25519, in hexadecimal, as is the signature. That is of the other fields' canonical JSON. */
  public_key: z.string().regex(/^[\da-f]{64}$/),
  signature: z.string().regex(/^[\da-f]{128}$/),
});

/** The server's word that a run of records is in its keyed chain. Anyone can check it, with no secret. */
export type Checkpoint = z.output<typeof checkpointSchema>;

/** SHA-256 of some records' `integrity_hash`es, each followed by a line feed. */
export class RunDigest {
  private readonly hash = createHash('sha256');

  add(recordHash: string): void {
    this.hash.update(`${recordHash}\n`);
  }

  end(): string {
    return `sha256:${this.hash.digest('hex')}`;
  }
}

/** Its key is derived from the chain's, so it is the same on every replica and outlives a change of master key. */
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

/** Undefined unless the value is a checkpoint, signed by the key that it names. Whose key that is, the caller must know. */
export function readCheckpoint(value: unknown): Checkpoint | undefined {
  const checkpoint = checkpointSchema.safeParse(value).data;
  if (!checkpoint) return undefined;
  const { signature, ...signed } = checkpoint;
  const x = Buffer.from(checkpoint.public_key, 'hex').toString('base64url');
  const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
  return verify(null, Buffer.from(canonicalJson(signed)), key, Buffer.from(signature, 'hex')) ? checkpoint : undefined;
}
