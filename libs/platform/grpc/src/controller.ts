import {
  Catch,
  Controller,
  Inject,
  type InjectionToken,
  type RpcExceptionFilter,
  type Type,
  UseFilters,
} from '@nestjs/common';
import { Ctx, MessagePattern, Payload } from '@nestjs/microservices';
import type { CallContext, ServiceDefinition } from '@sallyport/contracts/proto';
import { type Observable, throwError } from 'rxjs';
import { pathOf } from './wire';

/** Stops Nest from logging and replacing errors. The transport decides which part of an error is safe to pass on. */
@Catch()
class PassErrorsOn implements RpcExceptionFilter {
  catch(error: unknown): Observable<never> {
    return throwError(() => error);
  }
}

/** Builds a Nest controller that exposes each method of a service, so that the service itself needs no transport code. */
export function rpcController(service: ServiceDefinition, token: InjectionToken = service.fullName): Type {
  @Controller()
  @UseFilters(new PassErrorsOn())
  class RpcController {
    constructor(
      @Inject(token) readonly target: Record<string, (request: unknown, context: CallContext) => Promise<unknown>>,
    ) {}
  }

  const { prototype } = RpcController;
  for (const [key, method] of Object.entries(service.methods)) {
    const descriptor = {
      value(this: RpcController, request: unknown, context: CallContext) {
        return this.target[key]?.(request, context);
      },
    };
    Object.defineProperty(prototype, key, descriptor);
    Payload()(prototype, key, 0);
    Ctx()(prototype, key, 1);
    MessagePattern(pathOf(service, method))(prototype, key, descriptor);
  }
  return RpcController;
}
