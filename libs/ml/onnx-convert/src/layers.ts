import { Graph } from './graph';
import type { Weights } from './safetensors';

/** The arithmetic of a model's linear layers. `int8` is faster and takes a quarter of the memory. */
export type Precision = 'int8' | 'fp32';

/** Weights use seven bits. A processor without VNNI adds pairs of products in 16 bits, and eight would overflow that. */
const LARGEST_CODE = 63;
/** Reading a global is slow inside Jest's sandbox, so the loops below use these copies. */
const { abs, floor } = Math;

/** A graph that builds its layers from a model's weights, which have the names that PyTorch gives them. */
export class Layers extends Graph {
  /** A constant that keeps a divisor above zero. */
  private tiny?: string;

  constructor(
    private readonly weights: Weights,
    private readonly epsilon: number,
    private readonly precision: Precision,
    /** Whether each token is rounded to its own range, so that it does not depend on other texts in the same run. */
    private readonly scalesEachToken = false,
  ) {
    super();
  }

  has(name: string): boolean {
    return this.weights.has(`${name}.weight`);
  }

  shapeOf(name: string): number[] {
    return [...this.weights.get(`${name}.weight`).shape];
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

  /** A linear layer in the graph's precision. */
  linear(name: string, input: string): string {
    if (this.precision === 'fp32') return this.exact(name, input);
    const shape = this.shapeOf(name);
    const { codes, scales } = quantize(this.weightOf(name), shape[1] ?? 0);
    const weights = this.op('Transpose', [this.constant('int8', shape, codes)]);
    const multiply = (...inputs: string[]): string => this.op('com.microsoft:DynamicQuantizeMatMul', inputs);
    if (!this.scalesEachToken) return multiply(input, weights, this.floats(scales), '', this.biasOf(name));
    const { scaled, largest } = this.scaled(input);
    return this.op('Add', [
      this.op('Mul', [multiply(scaled, weights, this.floats(scales)), largest]),
      this.biasOf(name),
    ]);
  }

  /** Each token's values, divided by the largest of their sizes. ONNX Runtime merges the repeats of this. */
  private scaled(input: string): { scaled: string; largest: string } {
    const sizes = this.op('ReduceMax', [this.op('Abs', [input])], { axes: [2] });
    const largest = this.op('Max', [sizes, (this.tiny ??= this.floats(Float32Array.of(Number.EPSILON)))]);
    return { scaled: this.op('Div', [input, largest]), largest };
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
    return this.floats(this.weights.get(`${name}.bias`).values());
  }

  /** With an adapter's low-rank update added, if it has one for this layer. */
  private weightOf(name: string): Float32Array {
    const weights = this.weights.get(`${name}.weight`).values();
    if (!this.weights.has(`${name}.lora_a`)) return weights;
    const down = this.weights.get(`${name}.lora_a`);
    const [rank = 0, width = 0] = down.shape;
    const a = down.values();
    this.weights
      .get(`${name}.lora_b`)
      .values()
      .forEach((factor, index) => {
        const [row, from] = [floor(index / rank) * width, (index % rank) * width];
        for (let at = 0; at < width; at += 1)
          weights[row + at] = (weights[row + at] ?? 0) + factor * (a[from + at] ?? 0);
      });
    return weights;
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
