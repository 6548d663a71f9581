import { isIP } from 'node:net';
import { Client, credentials, status } from '@grpc/grpc-js';
import type { Api, CallContext, MethodDefinition, ServiceDefinition } from '@sallyport/contracts/proto';
import type { Certificates } from './certificates';
import { Replica } from './replica';
import { Replicas, type Resolve, splitAddress } from './replicas';
import { Unanswered } from './wire';

export interface ClientOptions {
  readonly address: string;
  readonly credential: string;
  readonly maxMessageBytes: number;
  readonly certificates?: Certificates;
  /** Whether calls share one stream to each replica (see `LANE`). It suits calls that are frequent, small, quick and safe to repeat. */
  readonly usesLanes?: boolean;
  /** The default is the system's resolver. */
  readonly resolve?: Resolve;
}

export interface Connection<D extends ServiceDefinition> {
  readonly api: Api<D>;
  close(): void;
}

/** A service's interface over gRPC. A call fails at once, as `unavailable`, while no replica is reachable. */
export function connectTo<D extends ServiceDefinition>(service: D, options: ClientOptions): Connection<D> {
  const { host } = splitAddress(options.address);
  const security = options.certificates?.forClient(host) ?? credentials.createInsecure();
  const connect = (address: string): Replica => {
    const client = new Client(address, security, {
      'grpc.max_receive_message_length': options.maxMessageBytes,
      'grpc.max_send_message_length': options.maxMessageBytes,
      'grpc-node.max_session_memory': Number.MAX_SAFE_INTEGER,
      'grpc.service_config': JSON.stringify({ loadBalancingConfig: [{ round_robin: {} }] }),
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 500,
      'grpc.dns_min_time_between_resolutions_ms': 1000,
      // Keepalives detect a machine that vanished without closing its sockets.
      'grpc.keepalive_time_ms': 10_000,
      // Prompts must not be sent through an HTTP_PROXY that happens to be set.
      'grpc.enable_http_proxy': 0,
      'grpc.enable_retries': 0,
      'grpc.enable_channelz': 0,
      // TLS does not allow an IP address as the server name.
      'grpc.ssl_target_name_override': isIP(host) ? 'sallyport' : host,
    });
    return new Replica(service, client, options.credential);
  };
  const replicas = new Replicas(options.address, connect, options.resolve);
  // This is used while no replica is connected. A call on it waits only for the first attempt to connect.
  const byName = connect(options.address);

  // A replica that is stopping refuses a call that was sent before its notice arrived. Another replica then gets the call.
  const overLane = (replica: Replica, ...call: Parameters<Replica['overLane']>): Promise<Uint8Array> =>
    replica.overLane(...call).catch((error: unknown) => {
      const [, , { signal }] = call;
      const isLost = error instanceof Unanswered && error.grpcStatus !== status.DEADLINE_EXCEEDED && !signal?.aborted;
      const other = isLost ? replicas.pickOtherThan(replica) : undefined;
      if (!other) throw error;
      return other.overLane(...call);
    });

  const bind = (method: MethodDefinition) => async (request: unknown, context: CallContext) => {
    const bytes = method.requestType.encode(request).finish();
    const replica = replicas.pick(context.affinity);
    const answer =
      replica && options.usesLanes
        ? overLane(replica, method, bytes, context)
        : (replica ?? byName).unary(method, bytes, context);
    return method.responseType.decode(await answer);
  };
  const api = Object.fromEntries(Object.entries(service.methods).map(([key, method]) => [key, bind(method)]));
  return { api: api as Api<D>, close: () => [byName, replicas].forEach((each) => each.close()) };
}
