import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { causeOf, hostPort, StartupError } from '@sallyport/platform/runtime';
import type { Component } from './component';
import { Metrics } from './metrics';

/** Answers `GET /metrics` and nothing else. */
export async function serveMetrics(
  component: Component,
  { host, port }: { host: string; port: number },
): Promise<Metrics> {
  // Only a gateway counts findings, and the others are spared the rules' memory.
  const findsTypes = component === 'gateway' || component === 'serve';
  const isBuiltInType = findsTypes ? (await import('./finding-types')).isBuiltInType : () => false;
  const server = createServer((request, response) => void answer(metrics, request, response));
  const metrics = new Metrics(component, isBuiltInType, () => server.close().closeAllConnections());
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new StartupError(
      `cannot serve metrics on ${hostPort(host, port)} (SALLYPORT_METRICS_PORT sets the port): ${causeOf(error)}`,
    );
  });
  return metrics;
}

async function answer({ registry, state }: Metrics, { url }: IncomingMessage, response: ServerResponse): Promise<void> {
  if (!/^\/metrics\/?(\?|$)/.test(url ?? '')) return void response.writeHead(404).end('only /metrics is here\n');
  try {
    await state.refresh();
    const text = await registry.metrics();
    response.writeHead(200, { 'content-type': registry.contentType }).end(text);
  } catch {
    response.writeHead(500).end('the metrics could not be read\n');
  }
}
