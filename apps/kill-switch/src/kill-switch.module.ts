import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { operationService } from '@sallyport/platform/admin-rpc';
import { modelOperations } from './models';
import { providerOperations } from './providers';

@Module({
  providers: [operationService(SERVICES['kill-switch'], [...providerOperations, ...modelOperations])],
  exports: [SERVICES['kill-switch'].fullName],
})
export class KillSwitchModule {}
