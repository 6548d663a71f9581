import { Module } from '@nestjs/common';
import { AdminClientModule } from '../../admin-client/admin-client.module';
import { AttachmentsModule } from '../../attachments/attachments.module';
import { InspectionModule } from '../../inspection/inspection.module';
import { AuditModule } from '../audit/audit.module';
import { Idempotency } from './idempotency';
import { Traces } from './traces';
import { VerifyEndpoint } from './verify-endpoint';

/** The route `/api/v1/verify`, and its traces. */
@Module({
  imports: [AdminClientModule, AttachmentsModule, AuditModule, InspectionModule],
  providers: [VerifyEndpoint, Idempotency, Traces],
  exports: [VerifyEndpoint],
})
export class VerifyModule {}
