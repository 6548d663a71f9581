import { createHmac, createSecretKey, type KeyObject, randomBytes, scryptSync } from 'node:crypto';
import { decrypt, encrypt } from './cipher';

const KEY_NAMES = ['encryption', 'chain', 'lookup'] as const;
type Keys = Record<(typeof KEY_NAMES)[number], Uint8Array>;

export interface WrappedKeys {
  readonly salt: Uint8Array<ArrayBuffer>;
  readonly keys: readonly { readonly name: string; readonly wrapped: Uint8Array<ArrayBuffer> }[];
}

/**
 * Derives the wrapping key with scrypt, since a person may have chosen the master key. Stored data depends on these
 * parameters.
 */
function wrappingKey(masterKey: string, salt: Uint8Array): Buffer {
  return scryptSync(masterKey, salt, 32, { N: 16_384, r: 8, p: 1 });
}

function eachKey(make: (name: string) => Uint8Array): Keys {
  return Object.fromEntries(KEY_NAMES.map((name) => [name, make(name)])) as Keys;
}

/** A deployment's random keys. The master key only wraps them, so changing it re-encrypts nothing else. */
export class Keyring {
  readonly #keys: Keys;
  /** Every request uses both HMAC keys, so they are converted to key objects once instead of on each use. */
  readonly #macs: Record<'lookup' | 'chain', KeyObject>;

  private constructor(keys: Keys) {
    this.#keys = keys;
    this.#macs = { lookup: createSecretKey(keys.lookup), chain: createSecretKey(keys.chain) };
  }

  static generate(): Keyring {
    return new Keyring(eachKey(() => randomBytes(32)));
  }

  /** Decrypts stored keys. Returns undefined if `masterKey` is not the one that wrapped them. */
  static unwrap({ salt, keys }: WrappedKeys, masterKey: string): Keyring | undefined {
    const wrapping = wrappingKey(masterKey, salt);
    const wrapped = new Map(keys.map(({ name, wrapped }) => [name, wrapped]));
    try {
      return new Keyring(eachKey((name) => decrypt(wrapping, wrapped.get(name) ?? Buffer.of(), `key:${name}`)));
    } catch {
      return undefined;
    }
  }

  wrap(masterKey: string): WrappedKeys {
    const salt = randomBytes(16);
    const wrapping = wrappingKey(masterKey, salt);
    return {
      salt,
      keys: KEY_NAMES.map((name) => ({ name, wrapped: encrypt(wrapping, this.#keys[name], `key:${name}`) })),
    };
  }

  /** Encrypts a JSON value. JSON keeps text exact, even text that is not valid Unicode. */
  seal(value: unknown, purpose: string): Uint8Array<ArrayBuffer> {
    return encrypt(this.#keys.encryption, Buffer.from(JSON.stringify(value)), purpose);
  }

  open(sealed: Uint8Array, purpose: string): unknown {
    return JSON.parse(decrypt(this.#keys.encryption, sealed, purpose).toString());
  }

  /**
   * A keyed hash for looking things up by a secret, such as an API key. Nobody can predict it without the lookup key,
   * so the time that a lookup takes reveals nothing about any stored value.
   */
  fingerprint(value: string): string {
    return createHmac('sha256', this.#macs.lookup).update(value).digest('hex');
  }

  /** The keyed hash that links audit records. */
  readonly chainMac = (input: string): string => createHmac('sha256', this.#macs.chain).update(input).digest('hex');
}
