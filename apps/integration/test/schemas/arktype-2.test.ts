// In a file of its own, since two majors of ArkType disturb each other in one process.
import { type } from 'arktype2';
import { inArkType, librarySuite } from './libraries-suite.js';

librarySuite('ArkType 2', inArkType(type));
