import { Injectable } from '@nestjs/common';
import { DEFAULT_ORG_SETTINGS, type Segment } from '@sallyport/contracts/proto';
import { Bus, Tables } from '@sallyport/platform/bus';
import { Settings } from '@sallyport/platform/runtime';
import { inspect, inspectionConfig, replaceByType } from '@sallyport/policy/pipeline';
import { ConfigCache } from '../../config/config-cache';
import { InspectionServices } from '../../inspection/inspection-services';

const PROBE_TIMEOUT_MS = 1500;
const PROBE_SETTINGS = { ...DEFAULT_ORG_SETTINGS, model_budget_ms: PROBE_TIMEOUT_MS / 2 };
const PROBE_SEGMENTS: Segment[] = [{ text: 'Ready?', source: 'user', location: 'prompt', unfinished: false }];

/** Finds out whether a request could be decided, by deciding one. */
@Injectable()
export class Readiness {
  isStopping = false;
  /** By the last probe. */
  wasReady = false;
  private probing?: Promise<string[]>;

  constructor(
    private readonly configs: ConfigCache,
    private readonly ports: InspectionServices,
    private readonly bus: Bus,
    private readonly tables: Tables,
    private readonly settings: Settings,
  ) {}

  /** What is not working. The route is public, so all who ask at once share one probe. */
  missing(): Promise<string[]> {
    if (this.isStopping) return Promise.resolve(['the gateway is stopping']);
    return (this.probing ??= this.probe().finally(() => (this.probing = undefined)));
  }

  private async probe(): Promise<string[]> {
    const ports = this.ports.for({ requestId: 'ready', signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) });
    const request = { segments: PROBE_SEGMENTS, subject: { groupIds: [] }, caller: 'ready', replace: replaceByType };
    const config = inspectionConfig({ settings: PROBE_SETTINGS }, this.settings.models);
    const [{ degraded, unavailable }, canRecord, canCount] = await Promise.all([
      inspect(ports, config, request),
      this.bus.canAppend(),
      this.canCount(),
    ]);
    const missing = [
      ...(this.configs.isLoaded ? [] : ['configuration']),
      ...(unavailable ? degraded : []),
      // Requests are answered meanwhile, but whoever waits for readiness expects every detector. A failed download ends the wait.
      ...(this.settings.models.state === 'loading' ? ['the models are being downloaded'] : []),
      ...(canRecord ? [] : ['audit bus']),
      ...(canCount ? [] : ['shared counters']),
    ];
    this.wasReady = missing.length === 0;
    return missing;
  }

  /** The counters have a connection of their own, which may come back later than the bus's. */
  private async canCount(): Promise<boolean> {
    try {
      await this.tables.table('rate').read('ready');
      return true;
    } catch {
      return false;
    }
  }
}
