// Opening or closing a USB device that has hung can stay in the kernel, and holds one of Node's four threads
// while it does. So no port is opened again until its last such call has returned.

const underWay = new Map<string, Promise<unknown>>();

export function noteKernelCall(path: string, call: Promise<unknown>): void {
  const all = Promise.allSettled([underWay.get(path), call]).then(() => {
    if (underWay.get(path) === all) underWay.delete(path);
  });
  underWay.set(path, all);
}

export function kernelCallsEnded(path: string): Promise<unknown> {
  return underWay.get(path) ?? Promise.resolve();
}

export function portsInKernelCalls(): string[] {
  return [...underWay.keys()];
}
