import { StorageError } from 'xapling/core';

/** How the server describes a failure, of a request, of a shard or of one item of a bulk request. */
export interface ServerFault {
  readonly type?: string;
  readonly reason?: string;
  readonly caused_by?: ServerFault;
  readonly root_cause?: readonly ServerFault[];
  readonly failed_shards?: readonly { readonly reason?: ServerFault }[];
}

/** A fault and all its causes, the outermost first. */
export function faultsIn(fault: ServerFault | undefined): ServerFault[] {
  if (typeof fault !== 'object' || fault === null) return [];
  const causes = [...(fault.root_cause ?? []), ...(fault.failed_shards ?? []).map(({ reason }) => reason)];
  return [fault, ...[...causes, fault.caused_by].flatMap(faultsIn)];
}

/** A fault in one line. */
export function describeFault(fault: ServerFault | undefined): string {
  const lines = new Set(faultsIn(fault).map(({ type, reason }) => (reason ? `${type}: ${reason}` : type)));
  return [...lines].slice(0, 4).join('; ').slice(0, 1000);
}

/** The cluster failed, refused a request or could not be reached. The client's own error would show credentials. */
export class ClusterError extends StorageError {
  /** The HTTP status, or `undefined` if no answer came, in which case the request may still have taken effect. */
  readonly status: number | undefined;
  /** The server's names for the fault and its causes, such as `index_not_found_exception`. */
  readonly types: readonly string[];

  constructor(message: string, status?: number, fault?: ServerFault) {
    super(message);
    this.status = status;
    this.types = faultsIn(fault).flatMap(({ type }) => type ?? []);
  }
}
