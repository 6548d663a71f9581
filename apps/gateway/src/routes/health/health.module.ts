import { Module } from '@nestjs/common';
import { ConfigModule } from '../../config/config.module';
import { InspectionModule } from '../../inspection/inspection.module';
import { Readiness } from './readiness';
import { ServiceInfo } from './service-info';

/** The public routes: health, readiness and the OpenAPI document. */
@Module({
  imports: [ConfigModule, InspectionModule],
  providers: [Readiness, ServiceInfo],
  exports: [Readiness],
})
export class HealthModule {}
