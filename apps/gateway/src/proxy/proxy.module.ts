import { Module } from '@nestjs/common';
import { AttachmentsModule } from '../attachments/attachments.module';
import { ConfigModule } from '../config/config.module';
import { InspectionModule } from '../inspection/inspection.module';
import { LimitsModule } from '../limits/limits.module';
import { UpstreamsModule } from '../upstreams/upstreams.module';
import { WorkersModule } from '../workers/workers.module';
import { AnswerGuards } from './answer/answer-guard';
import { InFlight } from './in-flight';
import { ModelList } from './model-list';
import { ProxyRecorder } from './proxy-recorder';
import { ProxyService } from './proxy.service';
import { ModelNames } from './request/model-names';
import { ProxyDecider } from './request/proxy-decider';
import { Failover } from './upstream/failover';
import { UpstreamCaller } from './upstream/upstream-caller';

/** The routes that pass requests on to a provider. */
@Module({
  imports: [AttachmentsModule, ConfigModule, InspectionModule, LimitsModule, UpstreamsModule, WorkersModule],
  providers: [
    ProxyService,
    ModelList,
    ModelNames,
    ProxyDecider,
    Failover,
    UpstreamCaller,
    AnswerGuards,
    ProxyRecorder,
    InFlight,
  ],
  exports: [Failover, InFlight],
})
export class ProxyModule {}
