/** A tensor as a checkpoint stores it, row by row. */
export interface Stored {
  readonly isHalf: boolean;
  readonly shape: readonly number[];
  readonly bytes: Uint8Array;
}

interface Entry {
  readonly dtype: string;
  readonly shape: number[];
  readonly data_offsets: [number, number];
}

const HEADER_AT = 8;

/** The value of each 16-bit float. */
const HALVES = Float32Array.from({ length: 1 << 16 }, (_, bits) => {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? size : fraction ? NaN : Infinity);
});

/** The floating-point tensors of a safetensors file, by name. */
export function readSafetensors(file: Buffer): Map<string, Stored> {
  const dataAt = HEADER_AT + Number(file.readBigUInt64LE(0));
  const { __metadata__, ...entries } = JSON.parse(file.toString('utf8', HEADER_AT, dataAt)) as Record<string, Entry>;
  const tensors = new Map<string, Stored>();
  for (const [name, { dtype, shape, data_offsets }] of Object.entries(entries)) {
    const bytes = file.subarray(dataAt + data_offsets[0], dataAt + data_offsets[1]);
    if (dtype === 'F16' || dtype === 'F32') tensors.set(name, { isHalf: dtype === 'F16', shape, bytes });
  }
  return tensors;
}

/** A copy, which the caller may change. */
export function floatsOf({ isHalf, bytes }: Stored): Float32Array {
  const { buffer } = new Uint8Array(bytes);
  if (!isHalf) return new Float32Array(buffer);
  const halves = new Uint16Array(buffer);
  const floats = new Float32Array(halves.length);
  for (let at = 0; at < halves.length; at += 1) floats[at] = HALVES[halves[at] ?? 0] ?? 0;
  return floats;
}
