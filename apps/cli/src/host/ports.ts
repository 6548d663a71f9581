import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { causeOf, errorCode, StartupError } from '@sallyport/platform/runtime';

export const LOOPBACK = '127.0.0.1';

/** Returns the error from listening on a port, or nothing if the port is free. */
export function tryToListen(host: string, port: number): Promise<Error | undefined> {
  return new Promise((resolve) => {
    const server = createServer().once('error', resolve);
    server.listen(port, host, () => server.close(() => resolve(undefined)));
  });
}

/** Checks the ports of `count` gateways before anything slow is started. */
export async function requireFreePorts(
  settings: { host: string; port: number; grpcPort: number },
  count = 1,
): Promise<void> {
  const { host, port, grpcPort } = settings;
  if (grpcPort !== 0 && Math.abs(port - grpcPort) < count)
    throw new StartupError('SALLYPORT_PORT and SALLYPORT_GRPC_PORT overlap');
  for (const [variable, first] of Object.entries({ SALLYPORT_PORT: port, SALLYPORT_GRPC_PORT: grpcPort })) {
    if (first + count - 1 > 65_535) throw new StartupError(`${variable} leaves no room for ${count} gateways`);
    for (let each = first; first !== 0 && each < first + count; each += 1) {
      const error = await tryToListen(host, each);
      if (!error) continue;
      if (errorCode(error) === 'EADDRINUSE')
        throw new StartupError(`port ${each} is already in use (${variable} sets it)`);
      if (errorCode(error) === 'EACCES')
        throw new StartupError(`this user may not listen on port ${each} (${variable} sets it)`);
      throw new StartupError(`cannot listen on ${host} (SALLYPORT_HOST sets it): ${causeOf(error)}`);
    }
  }
}

/**
 * Picks a free loopback port, and adds it to `taken`. The port lies below the range that the system uses for outgoing
 * connections, so that it is still free when a process is restarted.
 */
export async function pickPort(taken: Set<number>): Promise<number> {
  for (let attempt = 0; attempt < 1000; attempt += 1) {
    const port = randomInt(10_000, 20_000);
    if (taken.has(port)) continue;
    taken.add(port);
    if (!(await tryToListen(LOOPBACK, port))) return port;
  }
  throw new StartupError('no loopback port between 10000 and 19999 is free');
}
