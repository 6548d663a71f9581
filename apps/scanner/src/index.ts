export { ScannerModule } from './scanner.module';
export { ScannerService } from './scanner.service';
export { screenModel } from './screen-segments';
