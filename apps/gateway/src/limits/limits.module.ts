import { Module } from '@nestjs/common';
import { AgentLimits } from './agent-limits';
import { RateLimiter } from './rate-limiter';

/** Rate limits, quotas and the limits of agents. */
@Module({
  providers: [RateLimiter, AgentLimits],
  exports: [RateLimiter, AgentLimits],
})
export class LimitsModule {}
