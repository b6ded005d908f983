export { TenonModule, type TenonModuleOptions } from './nest/module.js';
export { nestToken, TenonApp } from './nest/tokens.js';
