import { record } from "./shared.js";

record("lazy");
