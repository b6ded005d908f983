import { describe } from 'vitest';
import { servicesSuite } from './services-suite.js';

describe('on sqlite', () => servicesSuite('sqlite'));
