#!/usr/bin/env node
// The command's entry point. It holds nothing else, so that the build can put the rest of start-up in one chunk.
import { main } from "./program.js";

await main();
