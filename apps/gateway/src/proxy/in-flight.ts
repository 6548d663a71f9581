import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import type { Exchange } from '../exchange';

/** The proxy's open requests. A model may write for minutes, and a gateway that is stopping cannot wait that long. */
@Injectable()
export class InFlight {
  private readonly open = new Map<Exchange, AbortController>();
  /** The requests of one connection share the signal that says their client has left, so they can share a controller too. */
  private readonly controllers = new WeakMap<AbortSignal, AbortController>();

  /** Returns a signal that is aborted when the client leaves or the gateway must stop. Its reason is a `RequestError`. */
  enter(exchange: Exchange): AbortSignal {
    const controller = exchange.signal ? this.controllerFor(exchange.signal) : new AbortController();
    this.open.set(exchange, controller);
    return controller.signal;
  }

  leave(exchange: Exchange): void {
    this.open.delete(exchange);
  }

  cutOff(): void {
    for (const controller of this.open.values())
      controller.abort(new RequestError('unavailable', 'the gateway is stopping', 'gateway_stopping'));
  }

  private controllerFor(leaving: AbortSignal): AbortController {
    const known = this.controllers.get(leaving);
    if (known) return known;
    const controller = new AbortController();
    const abandon = (): void => controller.abort(new RequestError('unavailable', 'the caller left', 'abandoned'));
    if (leaving.aborted) abandon();
    leaving.addEventListener('abort', abandon, { once: true });
    setMaxListeners(0, controller.signal);
    this.controllers.set(leaving, controller);
    return controller;
  }
}
