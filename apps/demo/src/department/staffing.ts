import { CircuitBreaker, Fallback, HttpPolicy, Retry, Timeout } from '@tenon/fault-tolerance';
import { ApplicationScoped, Inject } from '@tenon/inject';
import { type Client, restClient } from '@tenon/rest-client';
import { type Department, type Employee, Employees, type StaffedDepartment } from '../contracts.js';

/** Asks the employee service, at the address in `employees/mp-rest/url`, who works in a department. */
@ApplicationScoped()
@Inject(restClient(Employees, { interceptors: { list: [Timeout(500)] } }))
export class Staffing {
  constructor(private readonly employees: Client<typeof Employees>) {}

  everyone(): Promise<Employee[]> {
    return this.employees.list({ query: {} });
  }

  employeesOf(department: Department): Promise<Employee[]> {
    return this.employees.list({ query: { department: department.id } });
  }

  /** The Retry and the CircuitBreaker only change the numbers of the HttpPolicy, so that an outage shows at once. */
  @HttpPolicy()
  @Retry({ maxRetries: 1, delay: 0, jitter: 0 })
  @CircuitBreaker({ requestVolumeThreshold: 4, failureRatio: 0.5, delay: 5000 })
  @Fallback({ fallbackMethod: 'withoutEmployees' })
  async staff(department: Department): Promise<StaffedDepartment> {
    return { ...department, employees: await this.employeesOf(department), degraded: false };
  }

  withoutEmployees(department: Department): StaffedDepartment {
    return { ...department, employees: [], degraded: true };
  }
}
