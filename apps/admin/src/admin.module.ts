import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { operationService } from '@sallyport/platform/admin-rpc';
import { ApprovalSweeper } from './approvals/sweeper';
import { OPERATIONS } from './operations';

@Module({
  providers: [ApprovalSweeper, operationService(SERVICES.admin, OPERATIONS)],
  exports: [SERVICES.admin.fullName],
})
export class AdminModule {}
