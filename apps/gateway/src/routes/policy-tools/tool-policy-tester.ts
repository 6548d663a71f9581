import { Injectable } from '@nestjs/common';
import { builtInPresets, simulateTool } from '@sallyport/contracts/http-api';
import type { ToolVerdict } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { PRESETS } from '@sallyport/policy/tools';
import { endpoint, type Endpoints, ServesEndpoints } from '../../http/endpoint';
import { requireTextLimit } from '../../inspection/text-limit';
import { ToolguardClient } from '../../inspection/toolguard-client';

/** Shows the built-in presets, and tries any preset on a made-up call. It stores nothing. */
@Injectable()
@ServesEndpoints()
export class ToolPolicyTester implements Endpoints {
  readonly endpoints = [
    endpoint(builtInPresets, () => Promise.resolve({ items: [...PRESETS] })),
    endpoint(
      simulateTool,
      async (exchange, { body: { tool_name, ...choice }, rawFields: { args = 'null' } = {} }) => {
        const json = args === 'null' ? '{}' : args;
        requireTextLimit(this.settings, [{ text: json }]);
        const [verdict] = await this.toolguard.decide(exchange, choice, [
          { toolName: tool_name, json, capabilities: [] },
        ]);
        const { effect, originalEffect, reason, policyId, severity, mode } = verdict as ToolVerdict;
        return { action: effect, original_action: originalEffect, reason, policy_id: policyId, severity, mode };
      },
      { rawFields: ['args'] },
    ),
  ];

  constructor(
    private readonly toolguard: ToolguardClient,
    private readonly settings: Settings,
  ) {}
}
