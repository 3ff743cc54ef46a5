// Serves the index that its argument names on loopback, and ends when its parent lets go. It tells the parent the port,
// and answers each later message with its resident memory.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SearchConnection } from 'xapling';
import { createHandler, toNodeListener } from 'xapling/web';

const conn = await SearchConnection.open(process.argv[2]);
const server = createServer({ keepAliveTimeout: 0 }, toNodeListener(createHandler(conn, { forgiving: true })));
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('message', () => process.send?.(process.memoryUsage.rss()));
process.once('disconnect', () => process.exit());
