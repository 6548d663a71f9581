import { openSync, readSync } from 'node:fs';

interface Entry {
  readonly dtype: string;
  readonly shape: number[];
  readonly data_offsets: [number, number];
}

const HEADER_AT = 8;
const BYTES_PER_VALUE: Readonly<Record<string, number>> = { F16: 2, F32: 4 };

/** The value of each 16-bit float. */
const HALVES = Float32Array.from({ length: 1 << 16 }, (_, bits) => {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? size : fraction ? NaN : Infinity);
});

/** A floating-point tensor in an open safetensors file. Its values stay on disk until they are asked for. */
export class StoredTensor {
  constructor(
    readonly shape: readonly number[],
    private readonly file: number,
    private readonly start: number,
    private readonly bytesPerValue: number,
  ) {}

  /** All its values, row by row, in a new array. */
  values(): Float32Array {
    const values = new Float32Array(this.shape.reduce((product, size) => product * size, 1));
    this.readInto(values, 0);
    return values;
  }

  /** The rows of a matrix that have these indexes, one after another. */
  rows(indexes: readonly number[]): Float32Array {
    const [height = 0, width = 0] = this.shape;
    const values = new Float32Array(indexes.length * width);
    indexes.forEach((row, at) => {
      if (!(row >= 0 && row < height)) throw new RangeError(`a table of ${height} rows has no row ${row}`);
      this.readInto(values.subarray(at * width, (at + 1) * width), row * width);
    });
    return values;
  }

  private readInto(values: Float32Array, first: number): void {
    const position = this.start + first * this.bytesPerValue;
    if (this.bytesPerValue === 4) return void readExactly(this.file, values, position);
    const halves = readExactly(this.file, new Uint16Array(values.length), position);
    for (let at = 0; at < halves.length; at += 1) values[at] = HALVES[halves[at] ?? 0] ?? 0;
  }
}

/** The floating-point tensors of some safetensors files, by name. The files stay open for as long as the process runs. */
export class Weights {
  private readonly tensors = new Map<string, StoredTensor>();

  constructor(paths: readonly string[]) {
    for (const path of paths) this.add(openSync(path, 'r'));
  }

  has(name: string): boolean {
    return this.tensors.has(name);
  }

  get(name: string): StoredTensor {
    const tensor = this.tensors.get(name);
    if (!tensor) throw new Error(`the weights have no tensor ${name}`);
    return tensor;
  }

  private add(file: number): void {
    const length = Number(readExactly(file, Buffer.alloc(HEADER_AT), 0).readBigUInt64LE());
    const header = readExactly(file, Buffer.alloc(length), HEADER_AT).toString();
    const { __metadata__, ...entries } = JSON.parse(header) as Record<string, Entry>;
    for (const [name, { dtype, shape, data_offsets }] of Object.entries(entries)) {
      const bytesPerValue = BYTES_PER_VALUE[dtype];
      const start = HEADER_AT + length + data_offsets[0];
      if (bytesPerValue) this.tensors.set(name, new StoredTensor(shape, file, start, bytesPerValue));
    }
  }
}

function readExactly<Target extends NodeJS.ArrayBufferView>(file: number, target: Target, position: number): Target {
  if (readSync(file, target, 0, target.byteLength, position) < target.byteLength)
    throw new Error('a file of weights ends too early');
  return target;
}
