import { describe } from 'vitest';
import { dialectSuite } from './dialect-suite.js';
import { observedSuite } from './observed-suite.js';
import { sharedServer } from './shop.js';

describe('on sqlite', () => dialectSuite('sqlite'));

observedSuite('sqlite', sharedServer());
