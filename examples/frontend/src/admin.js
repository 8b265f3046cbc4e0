import "./admin.css";
import { record } from "./shared.js";

record("admin");
