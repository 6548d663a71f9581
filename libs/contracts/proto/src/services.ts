import { AdminDefinition } from './generated/sallyport/internal/v1/admin';
import { AuditDefinition } from './generated/sallyport/internal/v1/audit';
import { InferenceDefinition } from './generated/sallyport/internal/v1/inference';
import { KillSwitchDefinition } from './generated/sallyport/internal/v1/kill_switch';
import { PolicyDefinition } from './generated/sallyport/internal/v1/policy';
import { ScannerDefinition } from './generated/sallyport/internal/v1/scanner';
import { ToolguardDefinition } from './generated/sallyport/internal/v1/toolguard';
import type { Message } from './messages';

/** What travels with every call to a service. The transport adds the internal credential. */
export interface CallContext {
  readonly requestId: string;
  /** When the caller stops waiting, in milliseconds since the epoch. */
  readonly deadline: number;
  readonly traceparent?: string;
  /** Aborted when the answer is no longer wanted. */
  readonly signal?: AbortSignal;
  /** Calls with the same value go to the same replica, as long as it is up. */
  readonly affinity?: string;
}

export interface Codec<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
}

export interface MethodDefinition {
  readonly name: string;
  readonly requestType: Codec<unknown>;
  readonly responseType: Codec<unknown>;
}

/** A service as generated from `proto/`. Its `fullName` is also its injection token. */
export interface ServiceDefinition {
  readonly fullName: string;
  readonly methods: Readonly<Record<string, MethodDefinition>>;
}

type MessageOf<C extends Codec<unknown>> = Message<ReturnType<C['decode']>>;

/** The interface that a service implements and its callers depend on, both in one process and over gRPC. */
export type Api<D extends ServiceDefinition> = {
  [M in keyof D['methods']]: (
    request: MessageOf<D['methods'][M]['requestType']>,
    context: CallContext,
  ) => Promise<MessageOf<D['methods'][M]['responseType']>>;
};

export type ScannerApi = Api<ScannerDefinition>;
export type InferenceApi = Api<InferenceDefinition>;
export type PolicyApi = Api<PolicyDefinition>;
export type ToolguardApi = Api<ToolguardDefinition>;
export type AdminApi = Api<AdminDefinition>;
export type AuditApi = Api<AuditDefinition>;

/** The internal services, by the names their processes have. */
export const SERVICES = {
  scanner: ScannerDefinition,
  inference: InferenceDefinition,
  policy: PolicyDefinition,
  toolguard: ToolguardDefinition,
  admin: AdminDefinition,
  'kill-switch': KillSwitchDefinition,
  audit: AuditDefinition,
} as const;
export type ServiceName = keyof typeof SERVICES;
export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

/** The environment variable that says where a service is. */
export function addressVariable(name: ServiceName): string {
  return `SALLYPORT_${name.toUpperCase().replace('-', '_')}_ADDRESS`;
}
