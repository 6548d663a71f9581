import { Module } from '@nestjs/common';
import { InspectionModule } from '../../inspection/inspection.module';
import { ScanEndpoint } from './scan-endpoint';
import { ToolEndpoints } from './tool-endpoints';

/** The routes `/v1/scan`, `/v1/decide` and `/v1/redact`. */
@Module({
  imports: [InspectionModule],
  providers: [ScanEndpoint, ToolEndpoints],
  exports: [ScanEndpoint, ToolEndpoints],
})
export class ToolsModule {}
