import { Injectable } from '@nestjs/common';
import { Counter, Tables } from '@sallyport/platform/bus';
import type { Rows } from '@sallyport/platform/db';
import { thisMonth } from './month';

/** Holds a registered agent to its tools and its monthly cap. */
@Injectable()
export class AgentLimits {
  private readonly requests: Counter;

  constructor(tables: Tables) {
    this.requests = new Counter(tables.table('quota'));
  }

  /** Returns why the request is refused, if it is. Any other request counts against the cap, unless it is a dry run. */
  async check(agent: Rows.Agent, context: unknown, dryRun = false): Promise<'agent_tool' | 'agent_cap' | undefined> {
    const allowed = agent.allowed_tools as unknown[] | null;
    if (allowed && toolsIn(context).some((tool) => !allowed.includes(tool))) return 'agent_tool';
    const cap = agent.monthly_request_cap;
    if (cap === null) return undefined;
    const key = `agent.${agent.id}.${thisMonth().name}`;
    const isSpent = dryRun
      ? await this.requests.isSpent(key, cap)
      : (await this.requests.spend(key, cap)) === undefined;
    return isSpent ? 'agent_cap' : undefined;
  }
}

function toolsIn(context: unknown): unknown[] {
  const { tool_name, toolName } = (context ?? {}) as Record<string, unknown>;
  return [tool_name ?? [], toolName ?? []].flat().filter((tool) => tool !== '');
}
