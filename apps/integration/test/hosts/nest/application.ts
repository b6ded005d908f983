// A NestJS application as its users write one. The tests compile it with tsc and Nest's options.
import 'reflect-metadata';
import {
  All,
  type ArgumentsHost,
  type CanActivate,
  Catch,
  Controller,
  Delete,
  type DynamicModule,
  type ExecutionContext,
  Get,
  Global,
  HttpCode,
  Inject,
  Injectable,
  type MiddlewareConsumer,
  Module,
  type ModuleMetadata,
  NotAcceptableException,
  Param,
  Post,
  Res,
  Scope,
  Sse,
  UseFilters,
  UseGuards,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { property, types } from '@tenon/config';
import { type App, contract, currentContext, Meter, token, type ValueOf } from '@tenon/core';
import { RateLimit, RateLimitError, Retry, Timeout } from '@tenon/fault-tolerance';
import { RolesAllowed } from '@tenon/jwt';
import { Counted } from '@tenon/metrics';
import { HttpError } from '@tenon/rest';
import { nestToken, TenonApp, TenonModule, type TenonModuleOptions } from '@tenon/rest/nest';
import { restClient } from '@tenon/rest-client';
import { Traced } from '@tenon/tracing';
import { BehaviorSubject } from 'rxjs';
import { z } from 'zod';

/** A root module. */
export function rootOf(options: TenonModuleOptions, { imports = [], ...more }: ModuleMetadata = {}) {
  @Module({ imports: [...imports, TenonModule.forRoot(options)], ...more })
  class RootModule {}
  return RootModule;
}

@Controller()
export class ShopController {
  constructor(
    @Inject(TenonApp) private app: App,
    @Inject('run') private run: (app: App, job: string) => object,
  ) {}

  @All('own/:job')
  own(@Param('job') job: string) {
    return this.run(this.app, job);
  }

  @Delete('books/:job')
  remove(@Param('job') job: string) {
    return this.run(this.app, job);
  }
}

/** Each subclass fails until it has no retry left, and then gives the number of its attempts. */
class Flaky {
  protected attempts = 0;

  protected attempt(): never {
    throw Object.assign(new Error('Busy'), { attempts: ++this.attempts });
  }
}

export const attemptsOf = (flaky: { find(): Promise<unknown> }): Promise<unknown> =>
  flaky.find().catch((error) => error.attempts ?? error);

const ONCE = { maxRetries: 0, jitter: 0 };

@Injectable()
export class Singleton extends Flaky {
  attemptsAtInit: unknown;

  async onModuleInit() {
    this.attemptsAtInit = await attemptsOf(this);
    this.attempts = 0;
  }

  @Retry(ONCE) @Traced() @Counted() async find() {
    this.attempt();
  }
}

@Injectable({ scope: Scope.REQUEST })
export class PerRequest extends Flaky {
  @Retry(ONCE) @Traced() @Counted() async find() {
    this.attempt();
  }
}

@Retry(ONCE)
@Injectable({ scope: Scope.TRANSIENT })
export class Transient extends Flaky {
  @Traced() @Counted() async find() {
    this.attempt();
  }
}

export class FromFactory extends Flaky {
  @Retry(ONCE) @Traced() @Counted() async find() {
    this.attempt();
  }
}

@Injectable()
export class Lazy extends Flaky {
  @Retry(ONCE) async find() {
    this.attempt();
  }
}

@Module({ providers: [Lazy] })
export class LazyModule {}

@Controller('scopes')
export class ScopesController {
  constructor(
    private singleton: Singleton,
    private perRequest: PerRequest,
    private transient: Transient,
    private fromFactory: FromFactory,
  ) {}

  @Get()
  @Counted()
  find() {
    return Promise.all([this.singleton, this.perRequest, this.transient, this.fromFactory].map(attemptsOf));
  }
}

export const scopes = {
  controllers: [ScopesController],
  providers: [
    Singleton,
    PerRequest,
    Transient,
    { provide: FromFactory, useFactory: () => new FromFactory(), scope: Scope.REQUEST },
  ],
} satisfies ModuleMetadata;

@Injectable()
class Refusing implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    if (context.switchToHttp().getRequest().headers['x-pass']) return true;
    throw new HttpError(402, 'Pay first.');
  }
}

@Controller('orders')
export class OrdersController {
  @Counted()
  @RolesAllowed('clerk')
  @Post('above/:id')
  @HttpCode(202)
  @UseGuards(Refusing)
  async above(@Param('id') id: string) {
    return { id };
  }

  @Post('below/:id')
  @HttpCode(202)
  @UseGuards(Refusing)
  @Counted()
  @RolesAllowed('clerk')
  async below(@Param('id') id: string) {
    return { id };
  }

  @Get('limited')
  @RateLimit({ value: 1, window: '1h' })
  async limited() {
    return {};
  }

  @Get('slow')
  @Timeout(1)
  slow() {
    return new Promise(() => {});
  }

  @Get('picky')
  picky() {
    throw new NotAcceptableException();
  }

  @Get('begun')
  begun(@Res() reply: any) {
    (reply.raw ?? reply).write('half');
    throw new HttpError(409);
  }
}

@RolesAllowed('admin')
@Controller('admin')
export class AdminController {
  @Get(':id')
  find(@Param('id') id: string) {
    return { id };
  }
}

@Injectable()
class Answering {
  constructor(private host: HttpAdapterHost) {}

  catch(_error: unknown, host: ArgumentsHost) {
    this.host.httpAdapter.reply(host.switchToHttp().getResponse(), { by: this.constructor.name }, 418);
  }
}

@Catch()
export class CatchAll extends Answering {}

@Catch(RateLimitError)
export class CatchRateLimit extends Answering {}

@Controller('filtered')
@UseFilters(CatchAll)
export class FilteredController {
  @Get()
  find() {
    throw new HttpError(409);
  }
}

@Controller('events')
export class EventsController {
  @Sse()
  events() {
    return new BehaviorSubject({ data: 'first' });
  }
}

@Module({})
export class MiddlewareModule {
  configure(consumer: MiddlewareConsumer) {
    consumer
      .apply(() => {
        throw new HttpError(451);
      })
      .forRoutes('blocked');
    consumer.apply((_: unknown, response: any) => response.end(currentContext().principal?.name)).forRoutes('whoami');
  }
}

export const Greeting = property('greeting', types.string);
export const Bank = restClient(contract('bank', '/', { rate: { method: 'GET', response: z.number() } }));

@Injectable()
export class Injected {
  @Inject(nestToken(Meter)) meter!: Meter;
  readonly stateAtConstruction: string;

  constructor(
    @Inject(TenonApp) readonly app: App,
    @Inject(nestToken(Greeting)) readonly greeting: string,
    @Inject(nestToken(Bank)) readonly bank: ValueOf<typeof Bank>,
  ) {
    this.stateAtConstruction = app.state;
  }
}

@Module({ providers: [Injected] })
export class FeatureModule {}

/** Notes each hook of Nest's, with the state of the app and of its pool. */
export function hooksInto(log: string[]) {
  const Pool = token('Pool', {
    create: () => ({ isOpen: true }),
    close: (pool) => Object.assign(pool, { isOpen: false }),
  });

  @Injectable()
  class Hooks {
    constructor(
      @Inject(TenonApp) private app: App,
      @Inject(nestToken(Pool)) private pool: { isOpen: boolean },
    ) {}

    onModuleInit = () => this.note('init');
    onModuleDestroy = () => this.note('destroy');
    beforeApplicationShutdown = () => this.note('before shutdown');
    onApplicationShutdown = () => this.note('shutdown');

    private async note(hook: string) {
      await new Promise((resolve) => setImmediate(resolve));
      log.push(`${hook}: ${this.app.state}, ${this.pool.isOpen ? 'open' : 'closed'}`);
    }
  }

  @Global()
  @Module({})
  class GlobalModule {}

  const global: DynamicModule = { module: GlobalModule, providers: [Hooks] };
  return { Pool, metadata: { imports: [global], providers: [Hooks] } };
}
