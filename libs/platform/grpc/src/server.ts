import { promisify } from 'node:util';
import {
  type handleUnaryCall,
  logVerbosity,
  Metadata,
  Server as GrpcServer,
  ServerCredentials,
  type ServerUnaryCall,
  setLogVerbosity,
} from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { type CustomTransportStrategy, Server } from '@nestjs/microservices';
import {
  type CallContext,
  type MethodDefinition,
  RequestError,
  type ServiceDefinition,
} from '@sallyport/contracts/proto';
import { newRequestId } from '@sallyport/platform/audit-records';
import { hostPort, idsOf, type Logger, packageFile } from '@sallyport/platform/runtime';
import { HealthImplementation, protoPath as healthProtoPath } from 'grpc-health-check';
import { isObservable, lastValueFrom } from 'rxjs';
import type { Certificates } from './certificates';
import { requireCredential } from './credential';
import { LaneServer, type LaneStream, type Served } from './lane-server';
import { CARRY, grpcMethod, pathOf, REQUEST_ID, statusOf, textOf, traceparentOf } from './wire';

/** A public service authenticates each call itself, from its metadata. */
export interface IncomingContext extends CallContext {
  header(name: string): string | undefined;
  /** The caller's IP address, without its port. */
  address(): string;
}

export interface ServerOptions {
  readonly service: ServiceDefinition;
  readonly host: string;
  readonly port: number;
  readonly maxMessageBytes: number;
  readonly callTimeoutMs: number;
  readonly logger: Logger;
  /** An internal service requires the credential. A public one offers gRPC reflection, from its proto file. */
  readonly access: { readonly credential: string } | { readonly publicProto: string };
  readonly certificates?: Certificates;
  /** A second port that serves only health checks, without TLS, since the kubelet's probe does not support it. */
  readonly probePort?: number;
}

/** Nest's transport for one gRPC service, with the generated codecs, standard health, and the call context. */
export class GrpcTransport extends Server implements CustomTransportStrategy {
  private readonly server: GrpcServer;
  private readonly health = new HealthImplementation();
  private readonly lanes = new Set<LaneServer>();
  private probes?: GrpcServer;
  private isClosing = false;
  /** The port in use, once listening. */
  port = 0;

  constructor(private readonly options: ServerOptions) {
    super();
    // The library would otherwise log errors that we already report.
    if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
    const { access, maxMessageBytes } = options;
    this.server = new GrpcServer({
      'grpc.max_receive_message_length': maxMessageBytes,
      'grpc-node.max_session_memory': Number.MAX_SAFE_INTEGER,
      // Without it the library does not track its connections, and cannot end them by force.
      'grpc.enable_channelz': 1,
      interceptors: 'credential' in access ? [requireCredential(access.credential)] : [],
    });
    this.health.addToServer(this.server);
    this.setServing(false);
    if ('publicProto' in access) {
      const files = [access.publicProto, healthProtoPath];
      const definitions = loadSync(files, { includeDirs: [packageFile('proto')], keepCase: true });
      new ReflectionService(definitions).addToServer(this.server);
    }
  }

  setServing(serving: boolean): void {
    for (const name of ['', this.options.service.fullName])
      this.health.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  }

  listen(done: (error?: unknown) => void): void {
    this.start().then(() => done(), done);
  }

  /** Waits for calls in flight, but only up to the call timeout, since a health watch never ends. */
  async close(): Promise<void> {
    this.isClosing = true;
    this.setServing(false);
    for (const lane of this.lanes) lane.announceClosing();
    const timer = setTimeout(() => this.server.forceShutdown(), this.options.callTimeoutMs);
    await promisify(this.server.tryShutdown.bind(this.server))();
    clearTimeout(timer);
    this.probes?.forceShutdown();
  }

  on(): never {
    throw new Error('this transport has no events');
  }

  unwrap<T>(): T {
    return this.server as T;
  }

  private async start(): Promise<void> {
    const { service, host, port, probePort, access, certificates } = this.options;
    const served = Object.values(service.methods).map((method) => this.served(method));
    this.server.addService(
      Object.fromEntries(served.map(({ method }) => [method.name, grpcMethod(service, method)])),
      Object.fromEntries(served.map((each) => [each.method.name, this.unary(each)])),
    );
    if ('credential' in access) {
      const methods = new Map(served.map((each) => [each.method.name, each]));
      this.server.addService({ carry: CARRY }, { carry: (stream: LaneStream) => this.carry(stream, methods) });
    }
    this.port = await bind(this.server, hostPort(host, port), certificates?.forServer());
    if (probePort === undefined) return;
    this.probes = new GrpcServer();
    this.health.addToServer(this.probes);
    await bind(this.probes, hostPort(host, probePort));
  }

  private served(method: MethodDefinition): Served {
    const { service, logger } = this.options;
    const path = pathOf(service, method);
    const handler = this.getHandlerByPattern(path);
    if (!handler) throw new Error(`no controller handles ${path}`);
    const handle = async (request: unknown, context: CallContext): Promise<unknown> => {
      try {
        const result: unknown = await handler(request, context);
        return isObservable(result) ? await lastValueFrom(result) : result;
      } catch (error) {
        if (!(error instanceof RequestError)) logger.fault('a call failed', error, { path, ...idsOf(context) });
        throw error;
      }
    };
    return { method, handle };
  }

  private unary(served: Served): handleUnaryCall<unknown, unknown> {
    return (call, answer) => {
      served.handle(call.request, this.contextOf(call)).then(
        (response) => answer(null, response),
        (error: unknown) => answer(statusOf(error)),
      );
    };
  }

  private carry(stream: LaneStream, methods: ReadonlyMap<string, Served>): void {
    const lane = new LaneServer(stream, methods, this.options.callTimeoutMs);
    this.lanes.add(lane);
    stream.once('close', () => this.lanes.delete(lane));
    if (this.isClosing) lane.announceClosing();
  }

  private contextOf(call: ServerUnaryCall<unknown, unknown>): IncomingContext {
    const { metadata } = call;
    const internal = 'credential' in this.options.access;
    // An outside caller may not choose the id that its audit record is found by.
    const requestId = (internal && textOf(metadata, REQUEST_ID)) || newRequestId();
    if (!internal) call.sendMetadata(Metadata.fromHttp2Headers({ [REQUEST_ID]: requestId }));
    const abort = new AbortController();
    call.once('cancelled', () => abort.abort('cancelled'));
    return {
      requestId,
      deadline: Math.min(Number(call.getDeadline()), Date.now() + this.options.callTimeoutMs),
      traceparent: traceparentOf(textOf(metadata, 'traceparent')),
      signal: abort.signal,
      header: (name) => textOf(metadata, name),
      address: () => call.getPeer().replace(/:\d+$/, ''),
    };
  }
}

function bind(server: GrpcServer, address: string, security = ServerCredentials.createInsecure()): Promise<number> {
  return promisify(server.bindAsync.bind(server))(address, security);
}
