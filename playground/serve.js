// Serves `dist` on the given port of this computer. esbuild's own command would end once its input is closed.

import console from "node:console";
import process from "node:process";
import { context } from "esbuild";

const host = "127.0.0.1";
const server = await context({ logLevel: "silent" });
try {
  const { port } = await server.serve({ servedir: "dist", host, port: Number(process.argv[2]) });
  console.error(`The playground is at http://${host}:${port}/ until you press Ctrl-C.`);
} catch (error) {
  console.error(`${String(error)}\nFor another port, run \`scripts/playground PORT\`.`);
  process.exit(2);
}
