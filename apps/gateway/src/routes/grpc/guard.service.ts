import { Injectable } from '@nestjs/common';
import {
  decide,
  parse,
  redact,
  type Route,
  scan,
  validate,
  validateOutput,
  verify,
} from '@sallyport/contracts/http-api';
import type { guard } from '@sallyport/contracts/proto';
import type { IncomingContext } from '@sallyport/platform/grpc';
import { Settings } from '@sallyport/platform/runtime';
import { Authenticator, keyIn } from '../../auth/authenticator';
import type { Exchange } from '../../exchange';
import { parseJson, requireDepth } from '../../http/parse-body';
import { RateLimiter } from '../../limits/rate-limiter';
import { ScanEndpoint } from '../tools/scan-endpoint';
import { ToolEndpoints } from '../tools/tool-endpoints';
import { OutputEndpoint } from '../validate/output-endpoint';
import { ValidateEndpoint } from '../validate/validate-endpoint';
import { VerifyEndpoint } from '../verify/verify-endpoint';
import * as messages from './messages';
import * as tools from './tool-messages';

/** The public gRPC service. Each call becomes its REST twin's body, and goes through the same schema and the same endpoint. */
@Injectable()
export class GuardService {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly rateLimiter: RateLimiter,
    private readonly validateEndpoint: ValidateEndpoint,
    private readonly outputEndpoint: OutputEndpoint,
    private readonly verifyEndpoint: VerifyEndpoint,
    private readonly scanEndpoint: ScanEndpoint,
    private readonly toolEndpoints: ToolEndpoints,
    private readonly settings: Settings,
  ) {}

  async validate(request: guard.ValidateRequest, context: IncomingContext): Promise<guard.ValidateResponse> {
    const admitted = await this.admit(validate, () => messages.validateBody(request), context);
    return messages.validateReply(await this.validateEndpoint.answer(...admitted));
  }

  async validateOutput(
    request: guard.ValidateOutputRequest,
    context: IncomingContext,
  ): Promise<guard.ValidateOutputResponse> {
    const admitted = await this.admit(validateOutput, () => messages.outputBody(request), context);
    return messages.outputReply(await this.outputEndpoint.answer(...admitted));
  }

  async verify(request: guard.VerifyRequest, context: IncomingContext): Promise<guard.VerifyResponse> {
    const admitted = await this.admit(verify, () => messages.verifyBody(request), context);
    requireDepth(JSON.stringify({ context: request.context }), this.settings.limits.jsonDepth);
    return messages.verifyReply(await this.verifyEndpoint.answer(...admitted));
  }

  async scan(request: guard.ScanRequest, context: IncomingContext): Promise<guard.ScanResponse> {
    return tools.scanReply(
      await this.scanEndpoint.answer(...(await this.admit(scan, () => tools.scanBody(request), context))),
    );
  }

  async decide(request: guard.DecideRequest, context: IncomingContext): Promise<guard.DecideResponse> {
    const json = request.argsJson?.trim() || undefined;
    const body = (): object => ({
      ...tools.choiceOf(request),
      capabilities: request.capabilities,
      args: json && this.parse(json),
    });
    const [exchange, parsed] = await this.admit(decide, body, context);
    return tools.decideReply(await this.toolEndpoints.decide(exchange, parsed, parsed.args ? json : undefined));
  }

  async redact(request: guard.RedactRequest, context: IncomingContext): Promise<guard.RedactResponse> {
    const json = request.resultJson?.trim() || undefined;
    const body = (): object => ({
      ...tools.choiceOf(request),
      result: json === undefined ? request.text : this.parse(json),
    });
    const [exchange, parsed] = await this.admit(redact, body, context);
    return tools.redactReply(
      await this.toolEndpoints.redact(exchange, parsed, json ?? JSON.stringify(request.text)),
      json === undefined,
    );
  }

  /** The value may nest one level less than a body, since in a REST body it would be a member. */
  private parse(json: string): unknown {
    return parseJson(json, this.settings.limits.jsonDepth - 1);
  }

  /** `body` is called only for a caller that is known. */
  private async admit<Body>(
    route: Route<Body>,
    body: () => object,
    context: IncomingContext,
  ): Promise<[Exchange, Body]> {
    const startedAt = performance.now();
    const { requestId, traceparent, signal } = context;
    const header = (name: string): string | undefined => context.header(name);
    const principal = await this.authenticator.authenticate(
      keyIn(header('authorization') ?? header('x-api-key')),
      'client',
      context.address(),
    );
    if (!route.body) throw new Error(`${route.id} takes no body`);
    const parsed = parse(route.body, body());
    const exchange = { principal, requestId, startedAt, traceparent, signal, header, responseHeaders: {} };
    await this.rateLimiter.admit(exchange);
    return [exchange, parsed];
  }
}
