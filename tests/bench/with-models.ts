import { setTimeout as sleep } from 'node:timers/promises';
import { bodyOf } from '../support/caller';
import { modelEnvironment } from '../support/model-environment';
import { operatorOf } from '../support/org';
import { type Product, type ProductOptions, startProduct } from '../support/product';

const POLL_MS = 500;

/** Starts the product with its default settings, and waits for its models if it has to download them. */
export async function startWithModels(options: Omit<ProductOptions, 'env'>): Promise<Product> {
  const product = await startProduct({ ...options, env: modelEnvironment() });
  try {
    let models = await modelsOf(product);
    for (; models === 'loading'; models = await modelsOf(product)) await sleep(POLL_MS);
    if (models === 'missing' || models === 'off')
      throw new Error(`the models are ${models}, so they cannot be measured`);
    return product;
  } catch (error) {
    await product.stop();
    throw error;
  }
}

/** Runs `work` with `serve` and its default settings. */
export async function withModels<Result>(work: (product: Product) => Promise<Result>): Promise<Result> {
  const product = await startWithModels({ mode: 'serve' });
  try {
    return await work(product);
  } finally {
    await product.stop();
  }
}

/** The name of the profile in use, or the reason that there is none. */
export async function modelsOf(product: Product): Promise<string> {
  return bodyOf(await operatorOf(product).get<{ data: { models: string } }>('/health')).data.models;
}
