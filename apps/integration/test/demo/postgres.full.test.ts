import { describe } from 'vitest';
import { servicesSuite } from './services-suite.js';

describe('on postgresql', () => servicesSuite('postgresql'));
