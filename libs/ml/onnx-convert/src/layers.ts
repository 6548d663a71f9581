import { Graph, TYPES } from './graph';
import { floatsOf, type Stored } from './safetensors';

/** Seven bits, because a processor without VNNI adds pairs of products in 16 bits, which eight would overflow. */
const LARGEST_CODE = 63;
/** Looked up once, since in a test's sandbox each look at a global is slow. */
const { abs, floor } = Math;

/** A graph that builds its layers from a checkpoint's tensors, which it names as PyTorch does. */
export class Layers extends Graph {
  constructor(
    private readonly tensors: ReadonlyMap<string, Stored>,
    private readonly epsilon: number,
  ) {
    super();
  }

  has(name: string): boolean {
    return this.tensors.has(`${name}.weight`);
  }

  shapeOf(name: string): number[] {
    return [...this.stored(`${name}.weight`).shape];
  }

  /** The rows of a table, which stays in its stored precision. */
  lookUp(name: string, ids: string): string {
    const { isHalf, shape, bytes } = this.stored(`${name}.weight`);
    const table = this.constant(isHalf ? 'half' : 'float', shape, bytes);
    return this.op('Cast', [this.op('Gather', [table, ids])], { to: TYPES.float });
  }

  table(name: string): string {
    return this.floats(this.weightOf(name), this.shapeOf(name));
  }

  norm(name: string, input: string, residual?: string): string {
    const parameters = [this.table(name), this.biasOf(name)];
    const epsilon = { float: this.epsilon };
    return residual
      ? this.op('com.microsoft:SkipLayerNormalization', [input, residual, ...parameters], { epsilon })
      : this.op('LayerNormalization', [input, ...parameters], { epsilon });
  }

  /** A linear layer in full precision, for the few that are small or run only once. */
  exact(name: string, input: string): string {
    const weights = this.op('Transpose', [this.table(name)]);
    return this.op('Add', [this.op('MatMul', [input, weights]), this.biasOf(name)]);
  }

  /** A linear layer in integer arithmetic. */
  linear(name: string, input: string): string {
    const shape = this.shapeOf(name);
    const { codes, scales } = quantize(this.weightOf(name), shape[1] ?? 0);
    const weights = this.op('Transpose', [this.constant('int8', shape, codes)]);
    return this.op('com.microsoft:DynamicQuantizeMatMul', [input, weights, this.floats(scales), '', this.biasOf(name)]);
  }

  gelu(input: string): string {
    return this.op('com.microsoft:Gelu', [input]);
  }

  reshape(input: string, ...sizes: (number | string)[]): string {
    const parts = sizes.map((size) => (typeof size === 'number' ? this.integers(size) : size));
    return this.op('Reshape', [input, this.op('Concat', parts, { axis: 0 })]);
  }

  /** Along one axis. A bound is a number, or a tensor of one. */
  slice(input: string, axis: number, start: number | string, end: number | string): string {
    const bounds = [start, end, axis].map((each) => (typeof each === 'number' ? this.integers(each) : each));
    return this.op('Slice', [input, ...bounds]);
  }

  private biasOf(name: string): string {
    return this.floats(floatsOf(this.stored(`${name}.bias`)));
  }

  /** With an adapter's low-rank update added, if it has one for this layer. */
  private weightOf(name: string): Float32Array {
    const weights = floatsOf(this.stored(`${name}.weight`));
    const down = this.tensors.get(`${name}.lora_a`);
    if (!down) return weights;
    const [rank = 0, width = 0] = down.shape;
    const a = floatsOf(down);
    floatsOf(this.stored(`${name}.lora_b`)).forEach((factor, index) => {
      const [row, from] = [floor(index / rank) * width, (index % rank) * width];
      for (let at = 0; at < width; at += 1) weights[row + at] = (weights[row + at] ?? 0) + factor * (a[from + at] ?? 0);
    });
    return weights;
  }

  private stored(name: string): Stored {
    const tensor = this.tensors.get(name);
    if (!tensor) throw new Error(`the checkpoint has no tensor ${name}`);
    return tensor;
  }
}

/** Each row as small integers, and the scale that gives its values back. */
function quantize(weights: Float32Array, width: number): { codes: Int8Array; scales: Float32Array } {
  const codes = new Int8Array(weights.length);
  const scales = new Float32Array(weights.length / width);
  for (let start = 0; start < weights.length; start += width) {
    let largest = Number.EPSILON;
    for (let at = start; at < start + width; at += 1) {
      const size = abs(weights[at] ?? 0);
      if (size > largest) largest = size;
    }
    const factor = LARGEST_CODE / largest;
    for (let at = start; at < start + width; at += 1) codes[at] = floor((weights[at] ?? 0) * factor + 0.5);
    scales[start / width] = 1 / factor;
  }
  return { codes, scales };
}
