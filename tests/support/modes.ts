import { afterAll, beforeAll, describe } from '@jest/globals';
import { newOrg, type Org } from './org';
import { type Mode, type Product, type ProductOptions, startProduct } from './product';
import { describeWithServers } from './servers';

/** The product that a group of tests shares. `product` is there from the first hook or test on. */
export class Running {
  private started?: Product;

  /** Registers the hooks that start and stop it. */
  constructor(private readonly options: ProductOptions) {
    beforeAll(async () => {
      this.started = await startProduct(options);
    });
    afterAll(() => this.started?.stop());
  }

  get mode(): Mode {
    return this.options.mode;
  }

  get product(): Product {
    if (!this.started) throw new Error('the product has not started');
    return this.started;
  }

  newOrg(): Promise<Org> {
    return newOrg(this.product);
  }
}

/** Tests that share one running product. */
export function describeMode(name: string, options: ProductOptions, define: (running: Running) => void): void {
  const group = options.mode === 'mesh' ? describeWithServers : describe;
  group(`${name} [${options.mode}]`, () => define(new Running(options)));
}

/** The same tests as one process and as a mesh. `gateways` counts in the mesh only. */
export function describeEachMode(
  name: string,
  define: (running: Running) => void,
  { gateways, ...options }: Omit<ProductOptions, 'mode'> = {},
): void {
  describeMode(name, { ...options, mode: 'serve' }, define);
  describeMode(name, { ...options, mode: 'mesh', gateways }, define);
}
