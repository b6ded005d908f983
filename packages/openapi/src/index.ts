export type { DocumentFilter } from './assembly/filter.js';
export { createDocument, type DocumentOptions } from './document.js';
export { createDocumentHandler, type DocumentHandlerOptions } from './http/handler.js';
export { type LoadDocumentOptions, loadDocument, type ModelReader } from './load.js';
export type { ContractOpenApiOptions, EndpointOpenApiOptions } from './metadata.js';
export type { OpenApiDocument } from './model/types.js';
export { type OpenApiOptions, openapi } from './module.js';
