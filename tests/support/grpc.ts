import { Client, credentials, Metadata, type ServiceDefinition, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { packageFile } from '@sallyport/platform/runtime';

export interface GrpcAnswer<Reply> {
  /** The status by its name, such as `OK`. */
  readonly code: string;
  readonly details?: string;
  readonly reply?: Reply;
  readonly requestId: string;
}

/** A client made from a proto file alone, as an outside caller's is. */
export class GrpcCaller {
  readonly client: Client;
  readonly methods: ServiceDefinition;

  /** `proto` is an absolute path, or one under `proto/`. */
  constructor(address: string, proto: string, service: string) {
    const definitions = loadSync(proto, { includeDirs: [packageFile('proto')], defaults: true, enums: String });
    this.methods = definitions[service] as ServiceDefinition;
    this.client = new Client(address, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  }

  call<Reply>(name: string, request: object, headers: Record<string, string> = {}): Promise<GrpcAnswer<Reply>> {
    const method = this.methods[name];
    if (!method) throw new Error(`the service has no method ${name}`);
    const metadata = new Metadata();
    for (const [key, value] of Object.entries(headers)) metadata.set(key, value);
    return new Promise((resolve) => {
      let requestId = '';
      this.client
        .makeUnaryRequest<object, Reply>(
          method.path,
          method.requestSerialize,
          method.responseDeserialize,
          request,
          metadata,
          (error, reply) =>
            resolve({ code: status[error?.code ?? status.OK], details: error?.details, reply, requestId }),
        )
        .on('metadata', (received) => (requestId = String(received.get('x-request-id')[0] ?? '')));
    });
  }

  close(): void {
    this.client.close();
  }
}
