import { Inject, Injectable } from '@nestjs/common';
import { dlpRuleTest } from '@sallyport/contracts/http-api';
import { type ScannerApi, SERVICES } from '@sallyport/contracts/proto';
import { offsetConverter } from '@sallyport/detection/text';
import { Settings } from '@sallyport/platform/runtime';
import { callContext } from '../../exchange';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { requireTextLimit } from '../../inspection/text-limit';

@Injectable()
@ServesEndpoints()
export class PatternTester implements Endpoints {
  readonly endpoints = [
    endpoint(dlpRuleTest, async (exchange, { body: { pattern, text } }) => {
      requireTextLimit(this.settings, [{ text }]);
      const context = callContext(exchange, this.settings.limits.callTimeoutMs);
      const { findings, elapsedMs, backtracks } = await this.scanner.tryPattern(
        { pattern, text, caller: exchange.principal.org.id },
        context,
      );
      const inCodePoints = offsetConverter(text, 'codepoint');
      return {
        matches: findings.map(({ start, end, confidence }) => ({
          match: text.slice(start, end),
          start: inCodePoints(start),
          end: inCodePoints(end),
          confidence,
        })),
        elapsed_ms: Math.round(elapsedMs * 100) / 100,
        engine: backtracks ? ('backtracking' as const) : ('re2' as const),
      };
    }),
  ];

  constructor(
    @Inject(SERVICES.scanner.fullName) private readonly scanner: ScannerApi,
    private readonly settings: Settings,
  ) {}
}
