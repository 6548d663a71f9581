// An index is MAGIC, then entries of eight bytes, big-endian and in order. An entry is the first 62 bits of a secret's
// SHA-1 and two bits of bucket. With a billion entries, about one lookup in four billion is a false match.

export const MAGIC = Buffer.from('SPBRCH01');
export const ENTRY_BYTES = 8;

export const BUCKETS = ['low', 'medium', 'high', 'critical'] as const;
export type Bucket = (typeof BUCKETS)[number];

/** The index into BUCKETS. */
export function bucketOf(sightings: number): number {
  return Number(sightings >= 10) + Number(sightings >= 100) + Number(sightings >= 10_000);
}
