import { placeStandIns } from './stand-ins.mjs';

placeStandIns();
