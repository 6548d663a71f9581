import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { RequestError } from '@sallyport/contracts/proto';
import type { Exchange } from '../exchange';

/** The proxy's open requests. A model may write for minutes, and a gateway that is stopping cannot wait that long. */
@Injectable()
export class InFlight {
  private readonly open = new Set<{ controller: AbortController }>();
  /** The requests of one connection share a signal, and so can share this one. */
  private readonly controllers = new WeakMap<AbortSignal, AbortController>();

  /** `signal` is aborted when the caller leaves or the gateway must stop. Its reason is a refusal. */
  enter({ signal: leaving }: Exchange): { signal: AbortSignal; leave: () => void } {
    const flight = { controller: leaving ? this.controllerFor(leaving) : new AbortController() };
    this.open.add(flight);
    return { signal: flight.controller.signal, leave: () => void this.open.delete(flight) };
  }

  cutOff(): void {
    for (const { controller } of this.open)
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
