import { Module } from '@nestjs/common';
import { InspectionModule } from '../../inspection/inspection.module';
import { OutputEndpoint } from './output-endpoint';
import { ValidateEndpoint } from './validate-endpoint';

/** The routes `/validate` and `/validate_output`. */
@Module({
  imports: [InspectionModule],
  providers: [ValidateEndpoint, OutputEndpoint],
  exports: [ValidateEndpoint, OutputEndpoint],
})
export class ValidateModule {}
