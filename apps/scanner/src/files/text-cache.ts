import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import type { FileText } from '@sallyport/contracts/proto';
import { LRUCache } from 'lru-cache';

const ROOM = 64 * 1024 * 1024;
const ENTRY_COST = 512;
const CIPHER = 'aes-256-ctr';

/**
 * A conversation sends its files again with every turn, so what they said is remembered, in memory and for the same
 * caller only. Each entry is encrypted under a key that comes from its file, and is of no use without it.
 */
export class TextCache {
  private readonly secret = randomBytes(32);
  private readonly entries = new LRUCache<string, { iv: Buffer; sealed: Buffer }>({ maxSize: ROOM });

  async get(
    caller: string,
    data: Uint8Array,
    read: () => Promise<FileText>,
    isLasting: (text: FileText) => boolean,
  ): Promise<FileText> {
    const digest = createHmac('sha512', this.secret).update(JSON.stringify(caller)).update(data).digest();
    const [id, key] = [digest.toString('base64', 0, 32), digest.subarray(32)];
    const known = this.entries.get(id);
    if (known) return JSON.parse(createDecipheriv(CIPHER, key, known.iv).update(known.sealed).toString()) as FileText;
    const text = await read();
    if (isLasting(text)) {
      const iv = randomBytes(16);
      const sealed = createCipheriv(CIPHER, key, iv).update(JSON.stringify(text));
      this.entries.set(id, { iv, sealed }, { size: sealed.length + ENTRY_COST });
    }
    return text;
  }
}
