import type { Finding, ScannerConfig, ScanRequest, ScanResponse, Segment, Watch } from '@sallyport/contracts/proto';
import {
  type Canaries,
  compileCanaries,
  compileRuleset,
  type Hit,
  RULES_VERSION,
  type Ruleset,
  type ScanOptions,
  scanText,
} from '@sallyport/detection/rules';
import { LRUCache } from 'lru-cache';
import { markBreached } from './breaches';
import { CustomPatterns, PatternRun } from './custom-patterns';
import { KeywordFilters } from './keyword-filters';
import { screenModel, screenSegment } from './screen-segments';

export interface ScanPlace {
  /** Whether this is the event loop, which a scan must leave with `NeedsIsolation` rather than hold up. */
  readonly isInline: boolean;
  readonly credintFile: string;
}

type Watcher = NonNullable<ScanOptions['watch']>;
const watchers = new LRUCache<string, Watcher>({ max: 1000 });

/** The same function for the same words, so that a stream's pieces share what the rules work out from it. */
function watchOf({ types, categories }: Watch): Watcher {
  const key = JSON.stringify([types, categories]);
  const watcher: Watcher =
    watchers.get(key) ?? (({ type, category }) => types.includes(type) || categories.includes(category));
  watchers.set(key, watcher);
  return watcher;
}

/** One version of one organization's detectors, compiled. */
export class OrgScanner {
  private readonly ruleset: Ruleset;
  private readonly canaries: Canaries;
  private readonly patterns: CustomPatterns;
  private readonly keywords: KeywordFilters;

  constructor(
    private readonly config: ScannerConfig,
    private readonly place: ScanPlace,
  ) {
    this.ruleset = compileRuleset({ allowList: config.allowList, disabled: config.disabledRules });
    this.canaries = compileCanaries(config.canaryTokens);
    this.patterns = new CustomPatterns(config.patterns);
    this.keywords = new KeywordFilters(config.keywordFilters);
  }

  scan({ segments, canaryTokens, wantDecoded, filterIds, watch: watched, screen }: ScanRequest): ScanResponse {
    const { config, ruleset } = this;
    const canaries =
      canaryTokens.length > 0 ? compileCanaries([...config.canaryTokens, ...canaryTokens]) : this.canaries;
    const patterns = new PatternRun(this.patterns, this.place.isInline);
    const own = config.patterns.length > 0 ? [patterns.finder] : [];
    const filters = new Set(filterIds);
    const watch = watched && watchOf(watched);
    const response: ScanResponse = {
      findings: [],
      ambiguous: [],
      settled: [],
      decoded: [],
      rulesVersion: RULES_VERSION,
      failed: [],
      timedOut: [],
      screen: screen ? { windows: [], version: screenModel().version } : undefined,
    };
    segments.forEach((segment, index) => {
      const { text, source, location, unfinished, context = 0 } = segment;
      // A canary belongs in a prompt, and is a leak only on the way back. Filters judge prompts alone.
      const byLocation =
        location === 'response'
          ? { canaries, finders: own }
          : { finders: [...own, ...this.keywords.finders(filters, source)] };
      const { hits, settled, decoded } = scanText(text, {
        source,
        ruleset,
        unfinished,
        watch,
        wantDecoded: wantDecoded || screen,
        ...byLocation,
      });
      for (const hit of hits) {
        if (hit.end <= context || watch?.(hit) === false) continue;
        response[hit.ambiguous ? 'ambiguous' : 'findings'].push(
          this.findingOf({ ...hit, start: Math.max(hit.start, context) }, segment, index),
        );
      }
      for (const window of screen ? screenSegment(segment, index, decoded) : []) response.screen?.windows.push(window);
      for (const { start, end, encoding, text } of wantDecoded ? decoded : [])
        response.decoded.push({ segment: index, start, end, encoding, text });
      response.settled.push(settled);
    });

    response.timedOut = [...patterns.timedOut];
    if (response.timedOut.length > 0) response.failed.push('custom_patterns');
    try {
      if (config.credint) markBreached(this.place.credintFile, response.findings, segments);
    } catch {
      response.failed.push('credint');
    }
    return response;
  }

  private findingOf(
    { type, category, confidence, rule, start, end }: Hit,
    { source, location }: Segment,
    segment: number,
  ): Finding {
    const finding: Finding = { type, category, tier: 1, confidence, rule, segment, start, end, source, location };
    const custom = this.patterns.byId.get(rule)?.spec;
    if (custom) return { ...finding, rule: custom.name, tier: custom.tier };
    const keyword = this.keywords.behind(rule);
    return keyword ? { ...finding, rule: keyword.filter.id, keyword: keyword.keyword } : finding;
  }
}
