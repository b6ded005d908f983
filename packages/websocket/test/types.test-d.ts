import type { Principal } from '@tenon/core';
import { type IncomingOf, SocketHandler, type SocketOf, socketEndpoint, type WebSockets } from '@tenon/websocket';
import { expectTypeOf, it } from 'vitest';
import { z } from 'zod';

const When = z.codec(z.iso.datetime(), z.date(), { decode: (iso) => new Date(iso), encode: (at) => at.toISOString() });
const Chat = socketEndpoint('/rooms/{room}/{seat: \\d+}', {
  incoming: z.object({ at: When }),
  outgoing: z.object({ at: When, n: z.number().default(1) }),
  roles: ['user'],
});

it('WS-1 infers the variables, both directions and the caller', () => {
  Chat.handle({
    onMessage(message, socket) {
      expectTypeOf(message).toEqualTypeOf<{ at: Date }>();
      expectTypeOf(socket.params).toEqualTypeOf<{ readonly room: string; readonly seat: string }>();
      expectTypeOf(socket.principal).toEqualTypeOf<Principal>();
      socket.send(message);
      // @ts-expect-error
      socket.send({ n: 1 });
    },
  });
  socketEndpoint('/raw').handle({
    onMessage(message, socket) {
      expectTypeOf(message).toEqualTypeOf<string | Buffer>();
      expectTypeOf(socket.principal).toEqualTypeOf<Principal | undefined>();
      // @ts-expect-error
      socket.send({});
    },
  });
});

it('WS-1 knows the caller wherever the access rule needs one', () => {
  const Members = socketEndpoint('/', { access: 'authenticated' });
  const Staff = socketEndpoint('/', { access: { roles: ['staff'] } });
  const Open = socketEndpoint('/', { access: 'permitAll' });
  expectTypeOf<SocketOf<typeof Members>['principal']>().toEqualTypeOf<Principal>();
  expectTypeOf<SocketOf<typeof Staff>['principal']>().toEqualTypeOf<Principal>();
  expectTypeOf<SocketOf<typeof Open>['principal']>().toEqualTypeOf<Principal | undefined>();
  Staff.handle({ authorize: ({ principal }) => principal.name === 'ann' });
});

it('WS-1 WS-19 types a broadcast from outside', () => {
  const sockets = {} as WebSockets;
  void sockets.broadcast(Chat, { at: new Date() }, { params: { room: 'a' } });
  // @ts-expect-error
  void sockets.broadcast(Chat, { at: 1 });
  // @ts-expect-error
  void sockets.broadcast(Chat, { at: new Date() }, { params: { rom: 'a' } });
});

it("WS-2 checks the methods of a handlers' class", () => {
  @SocketHandler(Chat)
  class Right {
    onMessage(_message: IncomingOf<typeof Chat>, _socket: SocketOf<typeof Chat>) {}
  }
  // @ts-expect-error
  @SocketHandler(Chat)
  class Wrong {
    onMessage(_message: { at: Date; more: string }) {}
  }
  Chat.handle(Right);
  // @ts-expect-error
  Chat.handle(Wrong);
});
