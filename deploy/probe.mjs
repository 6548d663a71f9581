// A container's health check, as the image has neither curl nor a gRPC client. It loads no package, since it runs often.
// `probe.mjs gateway` asks for /ready, and `probe.mjs service` makes the standard gRPC health call.
import { connect } from 'node:http2';
import { isIPv6 } from 'node:net';
import { buffer } from 'node:stream/consumers';

const { SALLYPORT_HOST, SALLYPORT_PORT, SALLYPORT_GRPC_PORT, SALLYPORT_PROBE_PORT } = process.env;
const isEverywhere = !SALLYPORT_HOST || ['0.0.0.0', '::'].includes(SALLYPORT_HOST);
const host = isEverywhere ? '127.0.0.1' : isIPv6(SALLYPORT_HOST) ? `[${SALLYPORT_HOST}]` : SALLYPORT_HOST;

// Each is a gRPC frame: a flag, a length, and a message.
const WHOLE_SERVER = Buffer.from([0, 0, 0, 0, 0]);
const SERVING = Buffer.from([0, 0, 0, 0, 2, 8, 1]);

async function gateway() {
  const response = await fetch(`http://${host}:${SALLYPORT_PORT || 8080}/ready`);
  if (!response.ok) throw new Error(await response.text());
}

async function service() {
  const session = connect(`http://${host}:${SALLYPORT_PROBE_PORT || SALLYPORT_GRPC_PORT || 50051}`);
  // The call fails with the same error.
  session.on('error', () => undefined);
  const call = session.request({
    ':method': 'POST',
    ':path': '/grpc.health.v1.Health/Check',
    'content-type': 'application/grpc',
    te: 'trailers',
  });
  if (!SERVING.equals(await buffer(call.end(WHOLE_SERVER)))) throw new Error('it is not serving');
}

try {
  const probe = new Map(Object.entries({ gateway, service })).get(process.argv[2] ?? '');
  if (!probe) throw new Error('usage: probe.mjs gateway|service');
  await probe();
  process.exit(0);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
