import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { ScannerService } from './scanner.service';

@Module({
  providers: [{ provide: SERVICES.scanner.fullName, useClass: ScannerService }],
  exports: [SERVICES.scanner.fullName],
})
export class ScannerModule {}
