import {
  Metadata,
  type MethodDefinition as GrpcMethod,
  type ServiceError,
  status,
  type StatusObject,
} from '@grpc/grpc-js';
import {
  type Codec,
  lane,
  type MethodDefinition,
  RequestError,
  type RequestErrorKind,
  type ServiceDefinition,
} from '@sallyport/contracts/proto';
import { type Limits, TRACEPARENT } from '@sallyport/platform/runtime';

export const REQUEST_ID = 'x-request-id';
const ERROR_KIND = 'sallyport-refusal';
const ERROR_CODE = 'sallyport-code';
/** A status message travels in a header, and headers are small. */
const MAX_DETAILS = 1000;
const FAULT = 'internal error';

/**
 * A lane is one long-lived gRPC stream to a replica, which many small calls share. A call on a lane takes much less CPU
 * than a unary call. A request larger than `callBytes` is sent as a unary call instead, so that it delays no others, and
 * so is any request while `calls` are already waiting on the lane.
 */
export const LANE = { callBytes: 64 * 1024, calls: 1500 };

const STATUS_OF: Record<RequestErrorKind, status> = {
  invalid: status.INVALID_ARGUMENT,
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  not_found: status.NOT_FOUND,
  conflict: status.ALREADY_EXISTS,
  too_large: status.RESOURCE_EXHAUSTED,
  rate_limited: status.RESOURCE_EXHAUSTED,
  unavailable: status.UNAVAILABLE,
  config_missing: status.FAILED_PRECONDITION,
};

/**
 * The size limit for a message between services. It fits the largest of: a request body after JSON escaping, a finding
 * for every second byte of text, and all the calls that a lane can hold.
 */
export function messageLimit({ bodyBytes, textBytes }: Limits): number {
  return Math.min(Math.max(2 * bodyBytes, 48 * textBytes, 2 * LANE.calls * LANE.callBytes), 2 ** 31 - 1);
}

export function pathOf(service: ServiceDefinition, method: MethodDefinition): string {
  return `/${service.fullName}/${method.name}`;
}

export function grpcMethod(service: ServiceDefinition, method: MethodDefinition): GrpcMethod<unknown, unknown> {
  return methodAt(pathOf(service, method), method.requestType, method.responseType, false);
}

/** The streaming method that carries a lane. Every internal service serves it beside its own methods. */
export const CARRY = methodAt<lane.CarryRequest, lane.CarryResponse>(
  pathOf(lane.LaneDefinition, lane.LaneDefinition.methods.carry),
  lane.CarryRequest,
  lane.CarryResponse,
  true,
);

function methodAt<In, Out>(path: string, from: Codec<In>, to: Codec<Out>, streams: boolean): GrpcMethod<In, Out> {
  return {
    path,
    requestStream: streams,
    responseStream: streams,
    requestSerialize: (message) => bufferOf(from.encode(message).finish()),
    requestDeserialize: (bytes) => from.decode(bytes),
    responseSerialize: (message) => bufferOf(to.encode(message).finish()),
    responseDeserialize: (bytes) => to.decode(bytes),
  };
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function textOf(metadata: Metadata | undefined, name: string): string | undefined {
  return metadata?.get(name)[0]?.toString();
}

/** Returns the value if it is a valid W3C `traceparent`. */
export function traceparentOf(value: unknown): string | undefined {
  return typeof value === 'string' && TRACEPARENT.test(value) ? value : undefined;
}

/** The part of an error that is safe to send. An unexpected error's message is withheld, since it could quote a prompt. */
export function failureOf(error: unknown): lane.LaneFailure {
  if (!(error instanceof RequestError)) return { kind: '', message: FAULT };
  return { kind: error.kind, code: error.code, message: error.message.slice(0, MAX_DETAILS).toWellFormed() };
}

export function errorFrom(service: string, { kind, message, code }: lane.LaneFailure): Error {
  return kind in STATUS_OF ? new RequestError(kind as RequestErrorKind, message, code) : new Error(`${service} failed`);
}

export function statusOf(error: unknown): StatusObject {
  const { kind, code, message: details } = failureOf(error);
  const metadata = new Metadata();
  if (kind) metadata.set(ERROR_KIND, kind);
  if (code) metadata.set(ERROR_CODE, code);
  return { code: kind ? STATUS_OF[kind as RequestErrorKind] : status.INTERNAL, details, metadata };
}

/** The error that a service threw, or `unavailable` if the call never got an answer from it. */
export function errorOf(service: string, { code, details, metadata }: ServiceError): Error {
  const kind = textOf(metadata, ERROR_KIND) ?? '';
  const isAnswer = kind in STATUS_OF || (code === status.INTERNAL && details === FAULT);
  if (!isAnswer) return new Unanswered(service, code);
  return errorFrom(service, { kind, message: details, code: textOf(metadata, ERROR_CODE) });
}

/** A call that got no answer from the service. */
export class Unanswered extends RequestError {
  constructor(
    service: string,
    readonly grpcStatus: status,
  ) {
    super('unavailable', `the ${service} service is unavailable (${status[grpcStatus]})`);
  }
}
