import type { Network, PinnedFile } from '@sallyport/ml/catalog';
import { type Precision, type StoredTensor, toOnnx, Weights, wordEmbeddingsOf } from '@sallyport/ml/onnx-convert';
import { packageFile } from '@sallyport/platform/runtime';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import { Tokenizer } from './tokenizer';

export interface LoadOptions {
  /** Applies to weights in the safetensors format. An ONNX file is run as it is. */
  readonly precision: Precision;
  /** How many threads share one run. */
  readonly threads: number;
}

export class LoadedNetwork {
  constructor(
    readonly session: InferenceSession,
    readonly tokenizer: Tokenizer,
    readonly maxTokens: number,
    /** The word embeddings, for a graph that does not hold them. Only a text's own rows are read into memory. */
    private readonly embeddings?: StoredTensor,
  ) {}

  /** A tagger's logits for several texts, one after another. One run is much faster than a run for each short text. */
  logitsOfEach(texts: readonly (readonly number[])[]): Promise<Float32Array> {
    return this.logits(texts.flat(), {
      positions: column(texts.flatMap((ids) => ids.map((_, at) => at))),
      texts: column(texts.flatMap((ids, index) => ids.map(() => index))),
    });
  }

  /** For one text, without padding, which would change a quantized model's scores. */
  inputsOf(ids: readonly number[], others: Record<string, Tensor> = {}): Record<string, Tensor> {
    const { embeddings } = this;
    const usual: Record<string, () => Tensor | undefined> = {
      input_ids: () => integers(ids),
      inputs_embeds: () => embeddings && new Tensor(embeddings.rows(ids), [1, ids.length, embeddings.shape[1] ?? 0]),
      attention_mask: () => integers(ids.map(() => 1)),
      token_type_ids: () => integers(ids.map(() => 0)),
      positions: () => column(ids.map((_, at) => at)),
      texts: () => column(ids.map(() => 0)),
    };
    return Object.fromEntries(
      this.session.inputNames.map((name) => {
        const tensor = others[name] ?? usual[name]?.();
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

function column(values: readonly number[]): Tensor {
  return new Tensor(Float32Array.from(values), [1, values.length, 1]);
}

export function integers(values: readonly number[], shape = [1, values.length]): Tensor {
  return new Tensor('int64', BigInt64Array.from(values, BigInt), shape);
}

export async function loadNetwork(
  network: Network,
  pathOf: (file: PinnedFile) => string,
  { precision, threads }: LoadOptions = { precision: 'int8', threads: 1 },
): Promise<LoadedNetwork> {
  const { maxTokens, architecture, adapter } = network;
  const tokenizer = await Tokenizer.open(pathOf(network.tokenizer));
  const options: InferenceSession.SessionOptions = {
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    logSeverityLevel: 4,
    // Between runs the threads sleep. By default they would spin, on cores that the gateway needs.
    extra: { session: { force_spinning_stop: '1' } },
  };
  const path = pathOf(network.weights);
  if (!architecture) return new LoadedNetwork(await InferenceSession.create(path, options), tokenizer, maxTokens);

  const weights = new Weights([path, ...(adapter ? [packageFile(adapter)] : [])]);
  const session = await InferenceSession.create(toOnnx(architecture, weights, precision), options);
  return new LoadedNetwork(session, tokenizer, maxTokens, wordEmbeddingsOf(architecture, weights));
}
