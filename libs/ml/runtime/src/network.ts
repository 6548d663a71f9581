import { readFileSync } from 'node:fs';
import type { Network, PinnedFile } from '@sallyport/ml/catalog';
import { toOnnx } from '@sallyport/ml/onnx-convert';
import { packageFile } from '@sallyport/platform/runtime';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import { Tokenizer } from './tokenizer';

export class LoadedNetwork {
  constructor(
    readonly session: InferenceSession,
    readonly tokenizer: Tokenizer,
    readonly maxTokens: number,
  ) {}

  /** For one text, without padding, which would change a quantized model's scores. */
  inputsOf(ids: readonly number[], others: Record<string, Tensor> = {}): Record<string, Tensor> {
    const usual: Record<string, () => number[]> = {
      input_ids: () => [...ids],
      attention_mask: () => ids.map(() => 1),
      token_type_ids: () => ids.map(() => 0),
    };
    return Object.fromEntries(
      this.session.inputNames.map((name) => {
        const tensor = usual[name] ? integers(usual[name]()) : others[name];
        if (!tensor) throw new Error(`the model wants an unknown input, ${name}`);
        return [name, tensor];
      }),
    );
  }

  async logits(ids: readonly number[], others?: Record<string, Tensor>): Promise<Float32Array> {
    const { logits } = await this.session.run(this.inputsOf(ids, others), ['logits']);
    return logits?.data as Float32Array;
  }
}

export function integers(values: readonly number[], shape = [1, values.length]): Tensor {
  return new Tensor('int64', BigInt64Array.from(values, BigInt), shape);
}

/** Each network runs on one thread. More cores are better spent on more workers. */
export async function loadNetwork(network: Network, pathOf: (file: PinnedFile) => string): Promise<LoadedNetwork> {
  const { weights, tokenizer, maxTokens, architecture, adapter } = network;
  const files = [pathOf(weights), ...(adapter ? [packageFile(adapter)] : [])];
  const options = { intraOpNumThreads: 1, interOpNumThreads: 1, logSeverityLevel: 4 } as const;
  const session = await (architecture
    ? InferenceSession.create(
        toOnnx(
          architecture,
          files.map((file) => readFileSync(file)),
        ),
        options,
      )
    : InferenceSession.create(pathOf(weights), options));
  return new LoadedNetwork(session, await Tokenizer.open(pathOf(tokenizer)), maxTokens);
}
