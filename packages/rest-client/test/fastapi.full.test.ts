import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@tenon/rest-client';
import { scratchFolder } from 'test-support/folders';
import { requireCondaProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, onTestFinished } from 'vitest';
import { generated } from './generator.js';
import { collect, failureOf } from './support.js';

const folder = scratchFolder();

const SERVICE = `
from collections.abc import AsyncIterable
from typing import Annotated
from fastapi import FastAPI, File, Form, Query, UploadFile
from fastapi.responses import PlainTextResponse
from fastapi.sse import EventSourceResponse
from pydantic import BaseModel

app = FastAPI(generate_unique_id_function=lambda route: route.name)
notes = ["a"]

class Note(BaseModel):
    text: str

@app.get("/notes/")
def read(skip: Annotated[list[str] | None, Query()] = None) -> list[str]:
    return [note for note in notes if note not in (skip or [])]

@app.delete("/notes/", status_code=204)
def clear():
    notes.clear()

@app.post("/scans/")
async def scan(cover: UploadFile, pages: list[UploadFile], raw: Annotated[bytes, File()],
               shelves: Annotated[list[int], Form()], back: UploadFile | None = None) -> list:
    return [cover.filename, cover.content_type, [(await page.read()).decode() for page in pages], len(raw), shelves, back is None]

@app.get("/greeting", response_class=PlainTextResponse)
def greet() -> str:
    return "Good morning"

@app.get("/changes", response_class=EventSourceResponse)
async def watch() -> AsyncIterable[Note]:
    yield Note(text="b")
`;

it('RC-76 a contract made from a real FastAPI keeps its final slashes, uploads files and reads events', async (test) => {
  const uvicorn = requireCondaProgram(test, 'uvicorn', 'fastapi');
  writeFileSync(join(folder, 'service.py'), SERVICE);
  const server = startProgram(uvicorn, ['service:app', '--host', '127.0.0.1', '--port', '0'], { cwd: folder });
  await expect.poll(server.output).toMatch(/running on http:\S+ /);
  const baseUrl = /http:\S+/.exec(server.output())![0];
  const { NotesApi } = (await generated(folder, 'notes', `${baseUrl}/openapi.json`)).exports;
  const client: any = createClient(NotesApi, { baseUrl });
  const endpoints = { clear: { ...NotesApi.endpoints.clear, trailingSlash: false } };
  const slashless: any = createClient({ ...NotesApi, endpoints }, { baseUrl });
  onTestFinished(async () => void (await Promise.all([client.close(), slashless.close()])));

  expect(await failureOf(slashless.clear())).toMatchObject({ response: { status: 307 } });
  expect([await client.read(), await client.read({ query: { skip: ['a', 'b'] } })]).toEqual([['a'], []]);
  await client.clear();
  expect(await client.read()).toEqual([]);

  const file = (text: string) => new File([text], `${text}.png`, { type: 'image/png' });
  const body = { cover: file('a'), pages: [file('b'), file('c')], raw: file('raw'), shelves: [3, 4], back: null };
  expect(await client.scan({ body: NotesApi.endpoints.scan.body.parse(body) })).toEqual([
    'a.png',
    'image/png',
    ['b', 'c'],
    3,
    [3, 4],
    true,
  ]);
  expect([await client.greet(), await collect(client.watch())]).toEqual(['Good morning', [{ text: 'b' }]]);
});
