import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

/** ONNX's numbers for the element types. */
export const TYPES = { float: 1, int8: 3, int64: 7 } as const;

type Attribute = number | readonly number[] | { readonly float: number };
type Field = readonly [id: number, value: number | string | Uint8Array | Message];
type Message = readonly Field[];

const IR_VERSION = 8;
const OPSETS = { '': 17, 'com.microsoft': 1 };

/** Writes an ONNX model. The numbers beside each value are the field numbers of `onnx.proto`. */
export class Graph {
  private readonly fields: Field[] = [[2, 'graph']];

  /** An input of floats, of shape [1, tokens, width]. */
  input(name: string, width: number): string {
    const dim = (field: Field): Field => [1, [field]];
    this.fields.push([11, valueInfo(name, TYPES.float, [2, [dim([1, 1]), dim([2, 'tokens']), dim([1, width])]])]);
    return name;
  }

  output(name: string, value: string): void {
    this.fields.push(
      [
        1,
        [
          [1, value],
          [2, name],
          [4, 'Identity'],
        ],
      ],
      [12, valueInfo(name, TYPES.float)],
    );
  }

  constant(type: keyof typeof TYPES, shape: readonly number[], data: ArrayBufferView): string {
    const name = this.newName();
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.fields.push([5, [...shape.map((size): Field => [1, size]), [2, TYPES[type]], [8, name], [9, bytes]]]);
    return name;
  }

  floats(data: Float32Array, shape = [data.length]): string {
    return this.constant('float', shape, data);
  }

  integers(...values: number[]): string {
    return this.constant('int64', [values.length], BigInt64Array.from(values, BigInt));
  }

  /** Adds an operator, such as `Add` or `com.microsoft:Gelu`, and names its output. An empty input is left out. */
  op(operator: string, inputs: readonly string[], attributes: Record<string, Attribute> = {}): string {
    const name = this.newName();
    const [type = '', domain = ''] = operator.split(':').reverse();
    this.fields.push([
      1,
      [
        ...inputs.map((input): Field => [1, input]),
        [2, name],
        [4, type],
        ...Object.entries(attributes).map(([key, value]): Field => [5, [[1, key], ...attribute(value)]]),
        [7, domain],
      ],
    ]);
    return name;
  }

  toBytes(): Buffer {
    const opsets = Object.entries(OPSETS).map(([domain, version]): Field => [
      8,
      [
        [1, domain],
        [2, version],
      ],
    ]);
    return Buffer.concat(piecesOf([[1, IR_VERSION], ...opsets, [7, this.fields]]));
  }

  private newName(): string {
    return `v${this.fields.length}`;
  }
}

function valueInfo(name: string, type: number, ...shape: Field[]): Message {
  return [
    [1, name],
    [2, [[1, [[1, type], ...shape]]]],
  ];
}

function attribute(value: Attribute): Message {
  if (typeof value === 'number')
    return [
      [3, value],
      [20, 2],
    ];
  if ('float' in value)
    return [
      [2, value.float],
      [20, 1],
    ];
  return [...value.map((each): Field => [8, each]), [20, 7]];
}

/** Encodes a message as a list of buffers, so that nested weights are copied only once. A number with a fraction is a float. */
function piecesOf(message: Message): Uint8Array[] {
  return message.flatMap(([id, value]) => {
    const head = new BinaryWriter();
    if (typeof value === 'string') return head.tag(id, WireType.LengthDelimited).string(value).finish();
    if (typeof value === 'number') {
      const isWhole = Number.isInteger(value);
      return (
        isWhole ? head.tag(id, WireType.Varint).int64(value) : head.tag(id, WireType.Bit32).float(value)
      ).finish();
    }
    const body = ArrayBuffer.isView(value) ? [value] : piecesOf(value);
    const length = body.reduce((sum, piece) => sum + piece.length, 0);
    return [head.tag(id, WireType.LengthDelimited).uint32(length).finish(), ...body];
  });
}
