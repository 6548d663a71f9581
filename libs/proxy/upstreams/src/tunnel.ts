import { errorCode } from '@sallyport/platform/runtime';
import { type Dispatcher, Pool, ProxyAgent } from 'undici';
import { ProviderFailure } from './failure';

/** The connections to an outbound proxy. Its failures are told apart from the provider's, since someone else must mend them. */
class ProxyPool extends Pool {
  override connect(options: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> {
    return super.connect(options).then(
      (tunnel) => {
        if (tunnel.statusCode === 200) return tunnel;
        tunnel.socket.on('error', () => undefined).destroy();
        throw new ProviderFailure(`the outbound proxy answered ${tunnel.statusCode}, and opened no tunnel`);
      },
      (error: unknown) => {
        const code = errorCode(error) ?? 'unknown cause';
        throw new ProviderFailure(
          code.endsWith('_TIMEOUT')
            ? 'the outbound proxy did not open a tunnel in time'
            : `the connection to the outbound proxy failed (${code})`,
        );
      },
    );
  }
}

/** Reaches every provider through CONNECT. Each step of opening a tunnel may take `timeout` milliseconds. */
export function tunnelingAgent(uri: string, timeout: number): Dispatcher {
  return new ProxyAgent({
    uri,
    proxyTls: { timeout },
    requestTls: { timeout },
    clientFactory: (origin, options) => new ProxyPool(origin, { ...options, headersTimeout: timeout }),
  });
}
