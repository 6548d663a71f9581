import { Module } from '@nestjs/common';
import { AdminClientModule } from '../admin-client/admin-client.module';
import { ConfigModule } from '../config/config.module';
import { LimitsModule } from '../limits/limits.module';
import { UpstreamsModule } from '../upstreams/upstreams.module';
import { Approvals } from './approvals';
import { Decider } from './decider';
import { InspectionServices } from './inspection-services';
import { LlmJudge } from './llm-judge';
import { PatternTimeouts } from './pattern-timeouts';
import { Recorder } from './recorder';
import { ToolguardClient } from './toolguard-client';

/** Decides and records requests, for every route. */
@Module({
  imports: [AdminClientModule, ConfigModule, LimitsModule, UpstreamsModule],
  providers: [Approvals, Decider, InspectionServices, LlmJudge, PatternTimeouts, Recorder, ToolguardClient],
  exports: [Decider, InspectionServices, PatternTimeouts, Recorder, ToolguardClient],
})
export class InspectionModule {}
