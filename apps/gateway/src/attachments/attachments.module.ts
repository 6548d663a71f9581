import { Module } from '@nestjs/common';
import { WorkersModule } from '../workers/workers.module';
import { Attachments } from './attachments';

/** Gets the text out of files. */
@Module({
  imports: [WorkersModule],
  providers: [Attachments],
  exports: [Attachments],
})
export class AttachmentsModule {}
