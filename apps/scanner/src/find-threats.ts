import type { FindThreatsRequest, FindThreatsResponse, SourceType } from '@sallyport/contracts/proto';
import { scanContent } from '@sallyport/detection/threat-scan';

export function findThreats({ content, sourceType }: FindThreatsRequest): FindThreatsResponse {
  const { score, severity, findings, redacted_excerpt } = scanContent(content, sourceType as SourceType);
  const threats = findings.map(({ pattern_id, severity, description, location, span }) => ({
    patternId: pattern_id,
    severity,
    description,
    place: location ?? undefined,
    start: span.start,
    end: span.end,
  }));
  return { score, severity, threats, excerpt: redacted_excerpt };
}
