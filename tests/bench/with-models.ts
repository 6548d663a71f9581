import { modelEnvironment } from '../support/model-environment';
import { type Product, startProduct } from '../support/product';

/** Runs `work` with `serve` and one model process. */
export async function withModels<Result>(work: (product: Product) => Promise<Result>): Promise<Result> {
  const product = await startProduct({ mode: 'serve', env: { ...modelEnvironment(), SALLYPORT_MODEL_WORKERS: '1' } });
  try {
    if (!product.output.includes('and the models')) throw new Error('there are no models to measure');
    return await work(product);
  } finally {
    await product.stop();
  }
}
