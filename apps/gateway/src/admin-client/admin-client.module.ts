import { Module } from '@nestjs/common';
import { AdminClient } from './admin-client';

/** Calls to the admin service and the kill switch. */
@Module({
  providers: [AdminClient],
  exports: [AdminClient],
})
export class AdminClientModule {}
