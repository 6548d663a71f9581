import { Module } from '@nestjs/common';
import { AdminClientModule } from '../../admin-client/admin-client.module';
import { AdminRelay } from './admin-relay';

/** The admin routes, which are passed on to their services. */
@Module({
  imports: [AdminClientModule],
  providers: [AdminRelay],
})
export class AdminModule {}
